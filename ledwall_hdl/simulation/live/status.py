"""What the live page and the terminal tell of a wall and its sender. Several threads share it."""

import threading
import time
from collections import deque
from typing import Any

from ...wall import Wall
from .diagnosis import Block, Diagnosis

RATE_SECONDS = 2  # over which a rate is taken; a longer silence is a pause


class _Rate:
    def __init__(self) -> None:
        self._times: deque[float] = deque(maxlen=10_000)

    def count(self) -> None:
        self._times.append(time.monotonic())

    def hz(self) -> float:
        since = time.monotonic() - RATE_SECONDS
        recent = [x for x in self._times if x > since]
        return (len(recent) - 1) / (recent[-1] - recent[0] or 1) if recent else 0


class Status:
    """`picture` is a PNG of the wall's light, and `number` counts those that there have been."""

    def __init__(self, wall: Wall, address: str) -> None:
        """`address` says what to send where, such as "DDP to 127.0.0.1:4048"."""
        self.wall, self.address = wall, address
        self.picture, self.number = b"", 0
        self._diagnosis, self._lock = Diagnosis(wall), threading.Condition()
        self._sent, self._shown = _Rate(), _Rate()
        self._heard: float | None = None

    @property
    def pushes(self) -> int:
        return self._diagnosis.pushes

    def hear(self, datagram: bytes) -> Block | None:
        with self._lock:
            frames, now = self._diagnosis.frames, time.monotonic()
            if self._heard and now - self._heard > RATE_SECONDS:
                self._diagnosis.pause()
            block, self._heard = self._diagnosis.watch(datagram), now
            if self._diagnosis.frames != frames:
                self._sent.count()
            return block

    def show(self, picture: bytes, *, fresh: bool) -> None:
        with self._lock:
            self.picture, self.number = picture, self.number + 1
            if fresh:
                self._shown.count()
            self._lock.notify_all()

    def picture_after(self, number: int | None, seconds: float) -> tuple[int, bytes | None]:
        """The latest number and its picture; no picture if for so long that is still `number`."""
        with self._lock:
            is_new = self._lock.wait_for(lambda: self.number != number, seconds)
            return self.number, self.picture if is_new else None

    def reasons(self) -> dict[str, int]:
        """Each thing that is wrong, with the number of packets that were dropped whole for it."""
        with self._lock:
            return dict.fromkeys(self._diagnosis.mismatches(), 0) | self._diagnosis.dropped

    def in_words(self) -> dict[str, Any]:
        with self._lock:
            sent, shown, frames = self._sent.hz(), self._shown.hz(), self._diagnosis.frames
        if self._heard is None:
            sender = f"Nothing has come yet. Send {self.address}."
        elif not sent:
            sender = f"No frames are coming now; {frames:,} came."
        else:
            sender = f"The sender gives {sent:.1f} frames a second, and {shown:.1f} are shown."
        if sent > 1.2 * shown > 0:
            sender += " The rest are skipped, as the simulation is slower than a card."
        reasons = [
            f"{text} ({count:,} dropped)" if count else text
            for text, count in self.reasons().items()
        ]
        return {"sender": sender, "reasons": reasons}
