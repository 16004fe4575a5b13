"""A simulated receiving card that takes real DDP on loopback, and keeps its preview current."""

import socket
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from PIL import Image

from ..errors import LedwallError
from ..light.curves import Floats, nearest_codes
from ..light.dimming import FULL_BRIGHTNESS, cycle_refreshes
from ..outputs import staged
from ..progress import Progress
from ..wall import Plan
from ..wall.network import MAX_DATAGRAM_BYTES, PUSH
from ..wall.plan.current import Current
from .engines.cxxrtl_engine import CompiledRun
from .engines.harness import Stimulus
from .measure import panel_model, wall_pins
from .preview import draw_preview
from .sources.ethernet import frame_burst, network_harness, start_seconds

LOOPBACK = "127.0.0.1"
MAX_WAITING = 4096  # datagrams


class Inbox:
    """Datagrams up to the latest push.

    The simulation is far slower than a sender, so one that a later one covers exactly is left out.
    """

    def __init__(self) -> None:
        self._unpushed: dict[bytes, bytes] = {}
        self._pushed: dict[bytes, bytes] = {}
        self._news = threading.Condition()

    @staticmethod
    def _keep(waiting: dict[bytes, bytes], datagram: bytes) -> None:
        key = datagram[:1] + datagram[2:10] + len(datagram).to_bytes(2)  # all but the sequence
        waiting.pop(key, None)
        waiting[key] = datagram
        if len(waiting) > MAX_WAITING:
            del waiting[next(iter(waiting))]

    def put(self, datagram: bytes) -> None:
        if not 0 < len(datagram) <= MAX_DATAGRAM_BYTES:  # a card takes no fragments
            return
        with self._news:
            self._keep(self._unpushed, datagram)
            if datagram[0] & PUSH:
                for waiting in self._unpushed.values():
                    self._keep(self._pushed, waiting)
                self._unpushed = {}
                self._news.notify()

    def take(self) -> list[bytes]:
        """Waits for a push."""
        with self._news:
            while not self._news.wait_for(lambda: self._pushed, timeout=0.2):
                pass  # on Windows, only a wait that ends lets Ctrl-C through
            taken, self._pushed = list(self._pushed.values()), {}
        return taken


def _receive(listener: socket.socket, inbox: Inbox) -> None:
    with suppress(OSError):  # it was closed
        while True:
            inbox.put(listener.recv(1 << 16))


def _levels(plan: Plan, card: CompiledRun) -> Floats:
    """The light of the next whole cycle. The panel model first watches for a refresh."""
    dimmed = Current(plan).is_limited or plan.wall.picture.brightness < FULL_BRIGHTNESS
    refreshes, period = cycle_refreshes(0 if dimmed else FULL_BRIGHTNESS), plan.timetable.period
    start = period + period // 2 + plan.settle_clocks
    trace = wall_pins(card.advance(Stimulus(start + refreshes * period)).trace)
    longest = int(plan.timetable.pulses[:, 2].max())
    panels = replace(panel_model(plan.wall), powered_from=1, judged_from=start - longest)
    return panels.light(trace).time_on(start, trace.clocks) / (refreshes * plan.timetable.unit)


def listen(
    plan: Plan, port: int, folder: Path, progress: Progress, shown: Callable[[int, int], None]
) -> None:
    """Runs until interrupted. `shown` gets the port and the number of pushes after each picture."""
    wall, inbox, pushes = plan.wall, Inbox(), 0
    with socket.socket(type=socket.SOCK_DGRAM) as listener:
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
        try:
            listener.bind((LOOPBACK, port))
        except OSError as error:
            raise LedwallError(
                f"cannot listen on {LOOPBACK}:{port}: {error.strerror}. Give --listen another port."
            ) from None
        threading.Thread(target=_receive, args=(listener, inbox), daemon=True).start()
        with staged(folder):  # refuses a bad folder before the long compilation
            pass
        with CompiledRun(network_harness(plan), progress=progress) as card:
            card.advance(Stimulus(int(start_seconds(plan) * plan.clock_hz)))
            while True:
                levels = _levels(plan, card)
                with staged(folder) as scratch:
                    codes = nearest_codes(levels, wall.picture.curve, wall.picture.depth)
                    Image.fromarray(codes).save(scratch / "measured.png")
                    draw_preview(levels / plan.full_level, wall.group).save(scratch / "preview.png")
                shown(listener.getsockname()[1], pushes)
                burst = []
                for datagram in inbox.take():
                    burst.append(datagram)
                    if datagram[0] & PUSH:
                        feed, burst = frame_burst(plan, burst), []
                        card.advance(Stimulus(int(len(feed.words) * feed.clocks), feed=feed))
                        pushes += 1
