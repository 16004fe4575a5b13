"""What self-PWM chips make of OE: the segments of light, and the row that each is for."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ....light.curves import Floats, Ints
from ..breach import Rules, under
from ..light import Times
from .chips import Setup
from .memory import Frame

SHORTEST_PULSE, LONG_PULSE = 3, 10  # in clocks; controllers give 4, and 10 or more
MID_PASS = "VSYNC comes in the middle of a pass"
# From the MBI5153's datasheet, and the application notes of its sister chips.
STOP_NS, RESTART_NS, SLOWEST_GREY, STORING_PULSES = 300, 1200, 5, 50


@dataclass(frozen=True)
class Segments:
    """Number `count` since the chips' row counter was reset can be lit from `start` until `end`.

    The selected row must stay as it is from `begin` until `release`.
    """

    count: Ints
    begin: Ints
    start: Floats
    end: Floats
    release: Floats


def _time(edges: Ints, place: Times) -> Floats:
    """Of a place among a clock's rising edges, which may lie between two."""
    whole = np.floor(place).astype(np.int64)
    following = edges[(whole + 1).clip(max=len(edges) - 1)]
    return np.asarray(edges[whole] + (place - whole) * (following - edges[whole]), np.float64)


def uneven(periods: Ints, resolution: int) -> NDArray[np.bool_]:
    """Which periods are not the usual one, for edges that are known to so many clocks."""
    usual = np.median(periods) if periods.size else 0
    return np.asarray(abs(periods - usual) > 2 * resolution + usual / 10)


class RowPulses:
    """A pulse moves the row counter on, and a long one resets it. CLK times the light."""

    def __init__(self, rises: Ints, falls: Ints, clk: Ints, rules: Rules) -> None:
        edge = np.searchsorted(clk, rises[: len(falls)])
        width = np.searchsorted(clk, falls) - edge
        kept = width >= SHORTEST_PULSE
        rules.forbid(falls[~kept], "a row pulse is too short")
        self._rises, self._edge, self._width = rises[: len(falls)][kept], edge[kept], width[kept]
        self._clk, self._rules = clk, rules
        number = np.arange(len(self._rises))
        self._reset = np.maximum.accumulate(np.where(self._width >= LONG_PULSE, number, -1))

    def segments(self, frame: Frame, setup: Setup) -> Segments:
        rules, rises, cycle = self._rules, self._rises, setup.passes * setup.lines
        number = np.arange(*np.searchsorted(rises, [frame.start, frame.end]))
        count, begin = number - self._reset[number], rises[number]
        rules.forbid(begin[:1][count[:1] > 0], "no long row pulse follows a VSYNC", lenient=True)
        again = number[(count == 0) & (number > 0)]
        again = again[(self._reset[again - 1] >= 0) & (again - self._reset[again - 1] != cycle)]
        rules.forbid(rises[again], "long row pulses are not a grey cycle apart", lenient=True)
        if frame.closed and len(number) and (count[-1] + 1) % setup.lines:
            rules.forbid([frame.end], MID_PASS, lenient=True)

        # A segment may begin as late as the pulse's fall.
        last = self._edge[number] + self._width[number] + setup.light[1] + setup.dark_after - 1
        kept = last < len(self._clk) - 1
        if setup.one_shot:
            kept &= number - number[:1] < cycle
        number, release = number[kept], _time(self._clk, last[kept])
        following = np.append(rises, np.inf)[number + 1]
        early = rises[number][following < release]
        rules.forbid(early, "a row pulse comes before the row's light has ended", lenient=True)
        start, end = (_time(self._clk, self._edge[number] + x) for x in setup.light)
        return Segments(count[kept], begin[kept], start, np.minimum(end, following), release)


class GreyClock:
    """A fixed number of pulses makes a row, and a VSYNC resets the row counter."""

    def __init__(self, rises: Ints, falls: Ints, resolution: int, rules: Rules) -> None:
        self._rises, self._resolution, self._rules = rises, resolution, rules
        self._falls = np.append(falls, np.iinfo(np.int32).max)

    def _pulses(self, frame: Frame, setup: Setup) -> Ints:
        """Their numbers, as [row, pulse]."""
        first, end = np.searchsorted(self._rises, [frame.start, frame.end])
        rows = max(end - first - setup.leading, 0) // setup.pulses
        numbers = first + setup.leading + np.arange(rows * setup.pulses)
        return np.asarray(numbers.reshape(rows, setup.pulses))

    def segments(self, frame: Frame, setup: Setup) -> Segments:
        rules, rises, pulses = self._rules, self._rises, self._pulses(frame, setup)
        given = np.ptp(np.searchsorted(rises, [frame.start, frame.end]))
        if frame.closed and given % (setup.pulses * setup.lines) not in (0, setup.leading):
            rules.forbid([frame.end], MID_PASS, lenient=True)
        lit = pulses[:, int(setup.light[0]) : int(setup.light[1])]
        periods = rises[lit + 1] - rises[lit]
        stalls = rises[lit][uneven(periods, self._resolution)]
        rules.forbid(stalls, "the grey clock stalls or wanders while a row is lit", lenient=True)
        if setup.both_edges:
            lopsided = abs(2 * (self._falls[lit] - rises[lit]) - periods) > 3 * self._resolution
            rules.forbid(rises[lit][lopsided], "the grey clock is not high for half of the time")
        start, end = (_time(rises, pulses[:, 0] + x) for x in setup.light)
        return Segments(np.arange(len(pulses)), rises[pulses[:, 0]], start, end, end)

    def check_macroblock(
        self, frame: Frame, setup: Setup | None, clk: Ints, clock_ns: float
    ) -> None:
        """This maker's chips need dead times, and a grey clock to move words into memory."""
        rules, rises, falls = self._rules, self._rises, self._falls
        if len(frame.latches):
            first, last, end = np.searchsorted(rises, [*frame.latches[[0, -1]], frame.end])
            clocks = np.ptp(np.searchsorted(clk, frame.latches[[0, -1]]))
            # The upload may begin and end within one row's pause.
            slow = SLOWEST_GREY * (last - first + (setup.pulses if setup else 0)) < clocks
            if slow or (frame.closed and end - last < STORING_PULSES):
                rules.forbid(frame.latches[:1], "the grey clock is too slow to store the upload")
        last = self._pulses(frame, setup)[:, -1] if setup else np.zeros(0, np.int64)
        if len(last):
            low = np.append(rises, np.iinfo(np.int32).max)[last + 1] - falls[last]
            short = under(falls[last] - rises[last], clock_ns, STOP_NS)
            short |= under(low, clock_ns, RESTART_NS)
            rules.forbid(rises[last][short], "the dead time at the end of a row is too short")
            first = rises[np.searchsorted(rises, frame.start)]
            near = under(first - frame.start, clock_ns, RESTART_NS)
            near |= frame.closed and under(frame.end - falls[last[-1]], clock_ns, STOP_NS)
            rules.forbid([frame.start] * bool(near), "the grey clock runs too near to a VSYNC")
