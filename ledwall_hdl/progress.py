"""How long work tells its caller what it is doing."""

from typing import Protocol


class Progress(Protocol):
    """Takes the name of the current stage and, where it is known, the share that is done."""

    def __call__(self, stage: str, done: float | None = None) -> None: ...


def quiet(stage: str, done: float | None = None) -> None:
    """The `Progress` that shows nothing."""
