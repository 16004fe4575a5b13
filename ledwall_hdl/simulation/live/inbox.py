"""Datagrams on their way from a sender to a simulation that may be slower than it."""

import threading
import time

from ...wall.network import MAX_DATAGRAM_BYTES

MAX_WAITING = 4096  # datagrams
QUIET_SECONDS = 0.003  # after which the frame of a sender that never pushes counts as whole


class Inbox:
    """Gives out datagrams up to the latest push, and leaves out any that a later one covers."""

    def __init__(self) -> None:
        self._unpushed: dict[bytes, bytes] = {}
        self._pushed: dict[bytes, bytes] = {}
        self._pushes_seen, self._latest = False, 0.0
        self._news = threading.Condition()

    @staticmethod
    def _keep(waiting: dict[bytes, bytes], datagram: bytes) -> None:
        key = datagram[:1] + datagram[2:10] + len(datagram).to_bytes(2)  # all but the sequence
        waiting.pop(key, None)
        waiting[key] = datagram
        if len(waiting) > MAX_WAITING:
            del waiting[next(iter(waiting))]

    def _release(self) -> None:
        for waiting in self._unpushed.values():
            self._keep(self._pushed, waiting)
        self._unpushed = {}

    def put(self, datagram: bytes, *, push: bool) -> None:
        if len(datagram) > MAX_DATAGRAM_BYTES:  # it would come in fragments, which a card drops
            return
        with self._news:
            now = time.monotonic()
            if not self._pushes_seen and now - self._latest > QUIET_SECONDS:
                self._release()
            self._keep(self._unpushed, datagram)
            self._latest, self._pushes_seen = now, self._pushes_seen or push
            if push:
                self._release()
            self._news.notify()

    def take(self, seconds: float = 0) -> list[bytes]:
        """Waits for up to so long if there are none."""
        with self._news:
            self._news.wait_for(
                lambda: self._pushed or (self._unpushed and not self._pushes_seen), seconds
            )
            if not self._pushes_seen and not self._pushed and self._unpushed:
                self._news.wait_for(lambda: self._pushed, QUIET_SECONDS)
                if not self._pushes_seen:
                    self._release()
            taken, self._pushed = list(self._pushed.values()), {}
        return taken
