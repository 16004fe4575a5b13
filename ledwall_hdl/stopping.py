"""Ctrl-C, and a request to end from another program, as one way to stop that tidies up."""

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager

_SIGNALS = [getattr(signal, x) for x in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, x)]


@contextmanager
def stoppable(*, at_once: bool = False) -> Iterator[list[int]]:
    """Within this, each such signal raises `KeyboardInterrupt`, and adds its exit status to a list.

    `at_once` is for imports: they have nothing to tidy, and may turn that error into another.
    """
    statuses: list[int] = []

    def stop(number: int, _: object) -> None:
        statuses.append(128 + number)
        if at_once:
            os.write(2, b"ledwall: stopped.\n")
            os._exit(statuses[0])
        raise KeyboardInterrupt

    is_main = threading.current_thread() is threading.main_thread()
    heard = [x for x in _SIGNALS if is_main and signal.getsignal(x) not in (signal.SIG_IGN, None)]
    before = {number: signal.signal(number, stop) for number in heard}
    try:
        yield statuses
    finally:
        for number, handler in before.items():
            signal.signal(number, handler)
