"""Runs a card's gateware a refresh at a time, and integrates each refresh's light at the pins."""

import socket
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...errors import LedwallError
from ...light.curves import Floats
from ...light.dimming import FULL_BRIGHTNESS
from ...wall import Plan, Wall, plan_wall
from ...wall.description import Power
from ...wall.network import PACKET_CLOCKS, QUIET_SECONDS, SERIES_BYTES, Network, protocol_of
from ...wall.plan.current import Current
from ...wall.plan.links import lasting_clocks
from ...wall.timing import Timing
from ..engines.cxxrtl_engine import CompiledRun
from ..engines.harness import Feed, Stimulus
from ..models.light import Times
from ..models.panel import Hub75Panels
from ..models.self_pwm.panels import SelfPwmModel
from ..plugged import plane_model, self_pwm_model
from ..sources.ethernet import (
    frames_sent,
    line_feed,
    line_words,
    pause,
    sent_to,
    start_seconds,
    udp_frame,
)
from ..trace import Trace
from .inbox import Query
from .page import LOOPBACK

REPLY_BYTES = 400  # of the line's time, for any reply to a datagram
CLOCK_MHZ = 50.0  # fast enough for the network, and slow enough for a shift clock of half of it
_QUICKEST = Timing(
    clock_mhz=CLOCK_MHZ, shift_mhz=25, min_pulse_ns=0, blanking_ns=0, row_clock_mhz=25
)


@dataclass(frozen=True)
class Refresh:
    """The pins of one refresh, which ends `trace`. It is `fresh` if its frame may be a new one.

    `panels` are the model, as it stood when the trace began.
    """

    trace: Trace
    panels: Hub75Panels | SelfPwmModel
    fresh: bool


def _is_dimmed(plan: Plan) -> bool:
    return Current(plan).is_limited or plan.brightness < FULL_BRIGHTNESS


def _refreshes_to_average(plan: Plan) -> int:
    return plan.refreshes(0 if _is_dimmed(plan) else FULL_BRIGHTNESS)


def _on_loopback(wall: Wall) -> Wall:
    """With only the protocols over UDP, and in block RAM, which gives the same light sooner."""
    assert wall.network is not None
    if not wall.network.ports:
        raise LedwallError(
            "--listen takes protocols over UDP, and the wall has only the factory's, which is raw "
            'Ethernet. Add "ddp" to [network] protocols.'
        )
    own = {"address": f"{LOOPBACK}/8", "mac": wall.network.mac_bytes.hex(":"), "pass_on": False}
    own |= {"protocols": tuple(wall.network.ports), "show_after_ms": 1000 * QUIET_SECONDS}
    board = wall.board.model_copy(update={"memory": None})
    return wall.model_copy(update={"network": wall.network.model_copy(update=own), "board": board})


def live_plan(wall: Wall) -> Plan:
    """The wall as a card, whatever its board, with the quickest timing that gives the same light.

    Every LED's share of light follows from its level alone, unless the wall is dimmed. Then it
    depends on the pulses too, so those stay as they are.
    """
    wall = wall.module
    if not wall.network:  # its clock is another, at which a camera's wishes might not be met
        clock = {"clock_mhz": max(wall.timing.clock_mhz, CLOCK_MHZ), "refresh_hz": None}
        most = wall.camera.max_brightness if wall.camera else FULL_BRIGHTNESS
        picture = wall.picture.model_copy(update={"brightness": min(wall.picture.brightness, most)})
        changes = {"timing": wall.timing.model_copy(update=clock), "picture": picture}
        wall = wall.model_copy(update={"network": Network(), "camera": None, **changes})
    plan = plan_wall(wall := _on_loopback(wall))
    if _is_dimmed(plan):
        return plan
    picture = wall.picture.model_copy(update={"subframes": 1, "brightness": FULL_BRIGHTNESS})
    quickest = {"timing": _QUICKEST, "picture": picture, "power": Power(), "camera": None}
    return plan_wall(wall.model_copy(update=quickest))


class LiveCard:
    """A frame is sent during one refresh and shown in the next, while the one after it is sent.

    `owed` is the number of refreshes still to be run until the light of the last frame is known.
    """

    def __init__(self, plan: Plan, run: CompiledRun) -> None:
        self._plan, self._run, period = plan, run, plan.timetable.period
        begin = self._begin_self_pwm if plan.wall.tuning else self._begin_planes
        self._panels, step, memory, since_boundary = begin()
        # A frame that is sent so long before a refresh is in time for it.
        self._lead = plan.settle_clocks + step + lasting_clocks(plan)
        self._lead += int(QUIET_SECONDS * plan.clock_hz)
        self._kept = period + plan.lag_clocks + min(memory + plan.settle_clocks + step, period)
        self._cycle = self.owed = _refreshes_to_average(plan) + plan.lag_clocks // period
        clocks = period + plan.lag_clocks + -since_boundary % period
        self._earlier, self._fresh = run.advance(Stimulus(clocks)).trace, True

    def _start(self, further: int) -> Trace:
        clocks = self._plan.steady_from(int(start_seconds(self._plan) * self._plan.clock_hz))
        return self._run.advance(Stimulus(clocks + further)).trace

    def _begin_planes(self) -> tuple[Hub75Panels | SelfPwmModel, int, int, int]:
        """The model, the longest step, the past that it needs, and the time into a refresh."""
        plan, schedule, panel = self._plan, self._plan.schedule, self._plan.wall.panel
        assert schedule is not None
        assert panel is not None
        step = max(clocks for _, clocks in schedule.steps()) + max(schedule.tails or [0])
        # Before the light, the panels must have seen their commands, and a row register a scan.
        scan = 2 * plan.timetable.period // plan.scans * bool(panel.addressing.shifter)
        # The latch of a refresh's first line lies between the light of two refreshes.
        trace = self._start(step)
        first = trace.edges("hub75_lat")[1::2][sum(x.width > 0 for x in panel.chip.commands)]
        return plane_model(plan.wall), step, scan, trace.clocks - int(first)

    def _begin_self_pwm(self) -> tuple[Hub75Panels | SelfPwmModel, int, int, int]:
        """The same. The model keeps the registers that it is sent after reset."""
        panels, trace = self_pwm_model(self._plan.wall), self._start(0)
        reading = panels.read(trace)
        since_vsync = trace.clocks - reading.frames[-1].start
        return replace(panels, preloaded=reading.registers), 0, 0, since_vsync

    def answer(self, query: Query) -> Iterator[Query]:
        """The card's replies, each with the asker's address. This takes whole refreshes."""
        wall, period = self._plan.wall, self._plan.timetable.period
        assert wall.network is not None
        is_poll = protocol_of(query[0]) == "artnet"
        replies = wall.network.universes(wall.width * wall.height) if is_poll else 0
        # Reports of multicast groups may come between, and the pins are seen only once a clock.
        idle = np.zeros(replies * (SERIES_BYTES + 2 * REPLY_BYTES) + 2 * REPLY_BYTES, np.uint32)
        words = np.concatenate([line_words([udp_frame(wall.network, *query)]), idle])
        trace = self._run.advance(
            Stimulus(-(-len(words) // period) * period, feed=Feed(words, 1))
        ).trace
        self._earlier = self._earlier.followed_by(trace, self._kept)
        return (sent_to(frame) for frame in frames_sent(trace) if frame[23] == socket.IPPROTO_UDP)

    def refresh(self, datagrams: list[bytes]) -> Refresh:
        plan, period = self._plan, self._plan.timetable.period
        assert plan.wall.network is not None
        stimulus = Stimulus(period)
        if datagrams:
            words = line_words(udp_frame(plan.wall.network, x) for x in datagrams)
            feed = line_feed(plan, np.concatenate([words, pause(0)]))
            # The core may take a fifth longer over the pixels than the line does.
            clocks = 1.2 * len(feed.words) * feed.clocks + PACKET_CLOCKS * len(datagrams)
            clocks += self._lead
            stimulus = Stimulus(int(-(-clocks // period)) * period, feed=feed)
        trace = self._run.advance(stimulus).trace
        kept = self._earlier.followed_by(trace, self._kept)
        found = Refresh(kept, self._panels, self._fresh or stimulus.clocks > period)
        self._earlier, self._fresh = kept, bool(datagrams)
        self.owed = self._cycle if datagrams else self.owed - 1
        return found


class LightMeter:
    """Dimmed light is exact only over several refreshes, so those of one frame are averaged."""

    def __init__(self, plan: Plan) -> None:
        self._timetable = plan.timetable
        self._recent: deque[Times] = deque(maxlen=_refreshes_to_average(plan))

    def levels(self, refresh: Refresh) -> Floats:
        end = refresh.trace.clocks
        start = end - self._timetable.period
        panels = replace(refresh.panels, powered_from=1, judged_from=start, strict=False)
        light = panels.light(refresh.trace)
        if refresh.fresh:
            self._recent.clear()
        self._recent.append(light.time_on(start, end))
        return np.asarray(np.mean(self._recent, axis=0) / self._timetable.unit)
