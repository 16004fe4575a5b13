"""A model of HUB75 panels. It sees only the connector, and knows nothing of the driver."""

from dataclasses import dataclass

import numpy as np

from ..errors import LedwallError
from ..light.curves import Ints
from .light import Light
from .trace import Trace

# The strictest of the FM6124, FM6126A, ICN2037, ICN2038S and MBI5124 datasheets.
CLK_PHASE_NS = 20
DATA_SETUP_HOLD_NS = 5
LAT_SETUP_HOLD_NS = 7
LAT_PULSE_NS = 20

_ROUNDING = 1e-6


class ProtocolBreach(LedwallError):
    """The pins did something that a real panel would not forgive."""


@dataclass(frozen=True)
class Pulses:
    """Each time that OE was low: from `start` until `end`, on row `address`."""

    start: Ints
    end: Ints
    address: Ints

    def time_lit(self, start: int, end: int) -> int:
        return int((self.end.clip(start, end) - self.start.clip(start, end)).sum())


def _forbid(clocks: Ints, what: str) -> None:
    if len(clocks):
        raise ProtocolBreach(f"the panel model refuses the pins at clock {clocks.min()}: {what}.")


def _distance(clocks: Ints, others: Ints) -> Ints:
    """From each of `clocks` to the nearest of the sorted `others`."""
    padded = np.concatenate([[-(1 << 40)], others, [1 << 40]])
    after = np.searchsorted(padded, clocks)
    return np.asarray(np.minimum(padded[after] - clocks, clocks - padded[after - 1]))


@dataclass(frozen=True)
class Hub75Panels:
    """`cables` chains of directly mapped panels, each chain `columns` by `height` pixels.

    Bits are taken on the rising edge of CLK, and the first of a line travels furthest, to the
    leftmost column. The latch holds from the fall of LAT. While OE is low, address a lights
    rows a and a + height / 2 from the latch.
    """

    columns: int
    height: int
    cables: int
    color_order: str  # the colours of the LEDs behind the R, G and B pins
    clock_ns: float  # the length of one clock of the trace
    min_pulse_ns: float
    blanking_ns: float

    def _under(self, clocks: Ints, limit_ns: float) -> np.typing.NDArray[np.bool_]:
        return clocks * self.clock_ns < limit_ns - _ROUNDING

    def pulses(self, trace: Trace) -> Pulses:
        # OE is active low, so a trace, which starts low, starts with a pulse: normally empty.
        edges = np.concatenate([[0], trace.edges("hub75_oe_n"), [trace.clocks]])
        start, end = edges[0:-1:2], edges[1::2]
        start, end = start[end > start], end[end > start]
        return Pulses(start, end, trace.sample("hub75_addr", start))

    def check(self, trace: Trace) -> None:
        """Raise `ProtocolBreach` at the first rule that the pins break."""
        clk, lat = trace.edges("hub75_clk"), trace.edges("hub75_lat")
        data, rows = trace.changes("hub75_rgb")[1], np.unique(trace.changes("hub75_addr")[1])
        _forbid(clk[1:][self._under(np.diff(clk), CLK_PHASE_NS)], "CLK is too fast")
        near = self._under(_distance(data, clk[::2]), DATA_SETUP_HOLD_NS)
        _forbid(data[near], "data moves on a rising CLK")
        near = self._under(_distance(lat, clk[::2]), LAT_SETUP_HOLD_NS)
        _forbid(lat[near], "LAT moves on a rising CLK")
        _forbid(lat[1::2][self._under(np.diff(lat)[::2], LAT_PULSE_NS)], "LAT is too short")

        pulses = self.pulses(trace)
        start, end = pulses.start, pulses.end
        for changes, what in ((rows, "the row changes"), (lat, "LAT moves")):
            during = np.searchsorted(changes, end, side="right") > np.searchsorted(changes, start)
            _forbid(start[during], f"{what} while the panel is lit")
        _forbid(start[trace.sample("hub75_lat", start) == 1], "LAT is high while the panel is lit")
        _forbid(start[pulses.address >= self.height // 2], "a row that does not exist is lit")
        short = self._under(end - start, self.min_pulse_ns) & (end < trace.clocks)
        _forbid(start[short], f"a light pulse is under {self.min_pulse_ns:g} ns")
        early = self._under(self.blanking(trace), self.blanking_ns)
        _forbid(start[early], f"light follows a change of row within {self.blanking_ns:g} ns")

    def blanking(self, trace: Trace) -> Ints:
        """For each pulse, the clocks since the row last changed."""
        rows = np.concatenate([[-(1 << 40)], np.unique(trace.changes("hub75_addr")[1])])
        start = self.pulses(trace).start
        return np.asarray(start - rows[np.searchsorted(rows, start, side="right") - 1])

    def light(self, trace: Trace) -> Light:
        """The light that the panels give. The pins are checked first."""
        self.check(trace)
        pulses, rises = self.pulses(trace), trace.edges("hub75_clk")[::2]
        latches = trace.edges("hub75_lat")[1::2]
        shifted_by_latch = np.concatenate([[0], np.searchsorted(rises, latches)])
        shifted = shifted_by_latch[np.searchsorted(latches, pulses.start)]
        _forbid(pulses.start[shifted < self.columns], "light comes before a whole line is latched")
        lines = trace.sample("hub75_rgb", rises)[shifted[:, None] + np.arange(-self.columns, 0)]

        leds, numbers = [], []
        for pin in range(6 * self.cables):
            pulse, x = np.nonzero(lines >> pin & 1)
            y = pin // 3 * (self.height // 2) + pulses.address[pulse]
            leds.append((y * self.columns + x) * 3 + "rgb".index(self.color_order[pin % 3]))
            numbers.append(pulse)
        led = np.concatenate(leds)
        order = np.argsort(led, kind="stable")
        pulse = np.concatenate(numbers)[order]
        shape = self.cables * self.height, self.columns, 3
        return Light(shape, led[order], pulses.start[pulse], pulses.end[pulse])
