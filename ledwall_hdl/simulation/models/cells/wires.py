"""A matrix's wires as its chips see them, and the timing that those need."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ....light.curves import Ints
from ...trace import Trace
from ..breach import LONG_AGO, forbid, under

# Each is at least what 74HC chips need at 4.5 V and 25 degrees. The delay is that from a 74HC595's
# latch to its outputs, in Nexperia's datasheet.
PULSE_NS, SETUP_NS, HOLD_NS, DELAY_NS = 20, 20, 5, 35

Bits = NDArray[np.bool_]


@dataclass(frozen=True)
class Wires:
    """The ports of `trace` whose names begin with "matrix_"."""

    trace: Trace
    clock_ns: float

    def has(self, name: str) -> bool:
        return f"matrix_{name}" in self.trace.ports

    def changes(self, name: str) -> Ints:
        """The clocks at which any bit of a wire changed."""
        return self.trace.change_clocks(f"matrix_{name}")

    def at(self, name: str, clocks: Ints) -> Bits:
        """As [one of `clocks`, bit]."""
        return self.trace.bits(f"matrix_{name}", clocks)

    def edges(self, name: str, bit: int = 0) -> tuple[Ints, Ints]:
        """The rises and the falls of a clock, whose pulses and pauses must be long enough."""
        edges = self.trace.edges(f"matrix_{name}", bit)
        brief = under(np.diff(edges), self.clock_ns, PULSE_NS)
        forbid(edges[1:][brief], f"{name} must stay high and low for {PULSE_NS} ns")
        return edges[::2], edges[1::2]

    def sampled(self, name: str, edges: Ints, clock: str) -> Bits:
        """A wire at some `edges` of a `clock`, around which it must stand still."""
        self.keep_apart(self.changes(name), edges, f"{name} must stand still", clock)
        return self.at(name, edges)

    def keep_apart(
        self,
        events: Ints,
        edges: Ints,
        what: str,
        clock: str,
        before_ns: float = SETUP_NS,
        after_ns: float = HOLD_NS,
    ) -> None:
        """None of the sorted `events` may be within so long of an edge."""
        padded = np.concatenate([[LONG_AGO], events, [-LONG_AGO]])
        following = np.searchsorted(padded, edges, side="right")
        late = under(edges - padded[following - 1], self.clock_ns, before_ns)
        early = under(padded[following] - edges, self.clock_ns, after_ns)
        forbid(edges[late], f"{what} for {before_ns:g} ns before an edge of {clock}")
        forbid(edges[early], f"{what} for {after_ns:g} ns after an edge of {clock}")


def powered_up(*shape: int) -> Bits:
    """Flip-flops without a reset wake up holding anything."""
    return np.random.default_rng(0).integers(0, 2, shape, dtype=np.bool_)


def in_order(*kinds: Ints) -> list[tuple[int, int, int]]:
    """Several lists of clocks as one, of (clock, its list's number, its place in that list)."""
    return sorted(
        (clock, kind, place)
        for kind, clocks in enumerate(kinds)
        for place, clock in enumerate(clocks.tolist())
    )
