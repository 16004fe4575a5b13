"""Progress on standard error: a live bar on a terminal, and plain lines in a log."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich import progress as bars
from rich.console import Console

from .progress import Progress

LINE_SECONDS = 5


class _Lines:
    """Prints each new stage, and how far it has come every few seconds."""

    def __init__(self) -> None:
        self._stage, self._printed = "", 0.0

    def __call__(self, stage: str, done: float | None = None) -> None:
        now = time.monotonic()
        if stage != self._stage or now - self._printed >= LINE_SECONDS:
            print(f"{stage}: {done:.0%}" if done else stage, file=sys.stderr, flush=True)
            self._stage, self._printed = stage, now


@contextmanager
def shown_progress() -> Iterator[Progress]:
    if not sys.stderr.isatty():
        yield _Lines()
        return
    columns = bars.SpinnerColumn(finished_text=" "), "{task.description}", bars.TaskProgressColumn()
    with bars.Progress(*columns, bars.TimeElapsedColumn(), console=Console(stderr=True)) as shown:

        def finish() -> None:
            if shown.tasks:
                shown.update(shown.task_ids[-1], total=1, completed=1)

        def progress(stage: str, done: float | None = None) -> None:
            if not shown.tasks or shown.tasks[-1].description != stage:
                finish()
                shown.add_task(stage, total=None)
            if done is not None:
                shown.update(shown.task_ids[-1], total=1, completed=min(done, 0.999))

        yield progress
        finish()


@contextmanager
def shown_status() -> Iterator[Callable[[str], None]]:
    """One line that is rewritten on a terminal, and repeated every few seconds in a log."""
    if sys.stderr.isatty():
        with Console(stderr=True).status("") as status:
            yield status.update
        return
    printed = time.monotonic()

    def line(text: str) -> None:
        nonlocal printed
        if time.monotonic() - printed >= LINE_SECONDS:
            print(text, file=sys.stderr, flush=True)
            printed = time.monotonic()

    yield line
