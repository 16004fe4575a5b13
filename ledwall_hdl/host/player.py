"""Plays frames on time, over a link that may be slower than they are."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from ..light.curves import Codes
from .frames import Frame

STALL_SECONDS = 0.5  # if even decoding cannot keep up, a late frame is still shown this often


@dataclass
class Player:
    """Passes frames to `show`, at most one every `frame_seconds`, and counts them.

    A frame whose time is over before the link is free is dropped, unless it is the last.
    """

    show: Callable[[Codes], None]
    frame_seconds: float
    report: Callable[["Player"], None] = lambda player: None
    clock: Callable[[], float] = time.monotonic
    sleep: Callable[[float], None] = time.sleep
    shown: int = 0
    dropped: int = 0
    _first: float = 0
    _latest: float = 0

    @property
    def hz(self) -> float:
        """The mean rate at which frames were shown."""
        return (self.shown - 1) / (self._latest - self._first or 1) if self.shown else 0

    def play(self, frames: Iterable[Frame]) -> None:
        late = None
        for frame in frames:
            free, now = self._latest + self.frame_seconds, self.clock()
            over = max(now, free) >= self._first + frame.end
            late = frame if self.shown and over and now - free < STALL_SECONDS else None
            if not late:
                self._show(frame)
        if late:
            self._show(late)

    def _show(self, frame: Frame) -> None:
        picture = frame.picture()
        if self.shown:
            due = max(self._first + frame.start, self._latest + self.frame_seconds)
            self.sleep(max(due - self.clock(), 0))
        self._latest = self.clock()
        self._first = self._first if self.shown else self._latest
        self.show(picture)
        self.shown, self.dropped = self.shown + 1, frame.number - self.shown
        self.report(self)
