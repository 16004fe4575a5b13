"""Picks fields out of an Ethernet frame as it passes.

Every comparison has a cycle of its own, as the clock is 125 MHz.
"""

from collections.abc import Sequence

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.lib import wiring

from ...blocks.counters import delayed, held

VERDICT_CLOCKS = 8  # after a frame's last byte; less than the gap and the next preamble
FOLLOWED_BYTES = 168  # to the end of E1.31's header, which is the longest


def all_of(m: Module, *conditions: Value) -> Value:
    """Whether all hold, two cycles later."""
    return held(m, held(m, Cat(conditions)).all())


class Fields:
    """What they find holds until the next frame's replaces it, so a short frame has stale ones.

    `at` is one-hot: the number of the latest byte, which is the lowest of `recent`. `verdict` is
    high for a cycle after a frame, when everything about it is known.
    """

    def __init__(self, m: Module, frame: wiring.PureInterface) -> None:
        self.m, self.frame = m, frame
        self.recent, self.at = Signal(32, name="recent"), Signal(FOLLOWED_BYTES, name="at")
        self.valid, self.odd = held(m, frame.valid), Signal(name="odd")
        m.d.sync += [
            self.recent.eq(Cat(frame.byte, self.recent)),
            self.at.eq(Mux(frame.valid, Cat(~self.valid, self.at), 0)),
            self.odd.eq(self.valid & ~self.odd),
        ]
        self.verdict = delayed(m, self.valid & ~frame.valid, VERDICT_CLOCKS)

    def number(self, start: int, length: int) -> Signal:
        return held(self.m, self.recent[: 8 * length], 1, self.at[start + length - 1])

    def are(self, start: int, wanted: Sequence[int | Value]) -> Value:
        """Whether these bytes came at `start`. They are compared two at a time."""
        m, pairs = self.m, Signal(-(-len(wanted) // 2), name="pairs")
        for pair, matches in enumerate(pairs):
            part = [Const(x, 8) if isinstance(x, int) else x for x in wanted[2 * pair :][:2]]
            with m.If(self.at[start + 2 * pair + len(part) - 1]):
                m.d.sync += matches.eq(self.recent[: 8 * len(part)] == Cat(reversed(part)))
        return held(m, pairs.all())

    def during(self, start: int, stop: int) -> Signal:
        """High while the latest byte is from `start` to before `stop`."""
        during = Signal()
        self.m.d.sync += during.eq(
            self.at[start - 1] | during & ~self.at[stop - 1] & self.frame.valid
        )
        return during

    def sums_up(self, counted: Value, restart: Value, first: Value | int) -> Value:
        """Whether the ones' complement sum of the counted bytes is all ones."""
        m, byte, total = self.m, self.recent[:8], Signal(17)
        term = held(m, Mux(counted, Mux(self.odd, byte, byte << 8), 0))
        m.d.sync += total.eq(Mux(restart, first, total[:16] + term + total[16]))
        return held(m, total == 0xFFFF)
