"""Datagrams on their way from a sender to a simulation that may be slower than it."""

import threading
import time
from collections import deque
from math import inf

from ...wall.network import (
    HEADER_BYTES,
    MAX_DATAGRAM_BYTES,
    SACN_SYNC_BYTES,
    SYNC_SECONDS,
    protocol_of,
)

MAX_WAITING, MAX_QUERIES = 4096, 16  # datagrams
QUIET_SECONDS = 0.003  # after which the frame of a sender that never pushes counts as whole

Query = tuple[bytes, tuple[str, int]]  # with its sender's address

# Where a header has its sequence number.
_SEQUENCE, _SACN_SYNC_SEQUENCE = {"ddp": 1, "sacn": 111, "artnet": 12}, 44


def _key(datagram: bytes) -> bytes:
    """Equal for datagrams of which the later makes the earlier pointless."""
    protocol = protocol_of(datagram)
    is_sync = protocol == "sacn" and len(datagram) == SACN_SYNC_BYTES
    sequence = _SACN_SYNC_SEQUENCE if is_sync else _SEQUENCE[protocol]
    header = datagram[: HEADER_BYTES[protocol]]
    return header[:sequence] + header[sequence + 1 :] + len(datagram).to_bytes(2)


class Inbox:
    """Gives out datagrams up to the latest push, and leaves out any that a later one covers.

    The simulation's time stands still between frames, so the inbox keeps time for it: it notices
    a silence, and once syncs have stopped, it adds the one that the simulated card still waits for.
    """

    def __init__(self) -> None:
        self._unpushed: dict[bytes, bytes] = {}
        self._pushed: dict[bytes, bytes] = {}
        self.queries: deque[Query] = deque(maxlen=MAX_QUERIES)
        self._pushing_until = {True: 0.0, False: 0.0}  # for DDP, and for universes
        self._awaits_push, self._latest, self._sync = False, 0.0, b""
        self._news = threading.Condition()

    @staticmethod
    def _keep(waiting: dict[bytes, bytes], datagram: bytes) -> None:
        waiting.pop(key := _key(datagram), None)
        waiting[key] = datagram
        if len(waiting) > MAX_WAITING:
            del waiting[next(iter(waiting))]

    def _release(self) -> None:
        waiting = list(self._unpushed.values())
        if self._sync and waiting and not self._awaits_push and protocol_of(waiting[-1]) != "ddp":
            waiting.append(self._sync)
        for datagram in waiting:
            self._keep(self._pushed, datagram)
        self._unpushed = {}

    def put(self, datagram: bytes, *, push: bool) -> None:
        if len(datagram) > MAX_DATAGRAM_BYTES:  # it would come in fragments, which a card drops
            return
        with self._news:
            now, is_ddp = time.monotonic(), protocol_of(datagram) == "ddp"
            begins_frame = now - self._latest > QUIET_SECONDS or _key(datagram) in self._unpushed
            if not self._awaits_push and begins_frame:
                self._release()
            self._keep(self._unpushed, datagram)
            if push:
                self._pushing_until[is_ddp] = inf if is_ddp else now + SYNC_SECONDS
                self._sync = self._sync if is_ddp else datagram
            self._latest, self._awaits_push = now, now < self._pushing_until[is_ddp]
            if push:
                self._release()
            self._news.notify()

    def ask(self, query: Query) -> None:
        with self._news:
            self.queries.append(query)
            self._news.notify()

    def take(self, seconds: float = 0) -> list[bytes]:
        """Waits for up to so long if there are none, and no `queries`."""
        with self._news:
            if self._unpushed and time.monotonic() > self._pushing_until[False]:
                self._awaits_push &= protocol_of(next(reversed(self._unpushed.values()))) == "ddp"
            self._news.wait_for(
                lambda: self._pushed or self.queries or (self._unpushed and not self._awaits_push),
                seconds,
            )
            if not self._awaits_push and not self._pushed and self._unpushed:
                self._news.wait_for(lambda: self._pushed, QUIET_SECONDS)
                if not self._awaits_push and not self._pushed:
                    self._release()
            taken, self._pushed = list(self._pushed.values()), {}
        return taken
