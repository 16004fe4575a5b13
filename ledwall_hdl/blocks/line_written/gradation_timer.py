"""Times the binary-weighted intervals in which the bits of a code are shown."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ...errors import require_positive


class GradationTimer(wiring.Component):
    """`depth` strobes that end intervals of 2^(depth-1), ..., 2, 1 slots: block BFG of UA 52758.

    `tick` marks the last cycle of each slot; left unconnected, every cycle is a slot. The
    first interval starts on the cycle after `line_sync`, and `advance` is high with the tick
    that ends each one. After the last the timer waits. The next `line_sync` may come with the
    last `advance`, which makes a line exactly 2^depth - 1 slots long.
    """

    line_sync: Signal
    tick: Signal
    advance: Signal

    def __init__(self, depth: int) -> None:
        require_positive(depth=depth)
        self.depth = depth
        super().__init__({"line_sync": In(1), "tick": In(1, init=1), "advance": Out(1)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        # Counting the line's slots down from 2^depth - 1, an interval ends at each power of two.
        slots_left = Signal(self.depth)
        interval_ends = slots_left.matches(*(1 << bit for bit in range(self.depth)))
        m.d.comb += self.advance.eq(self.tick & interval_ends)
        with m.If(self.line_sync):
            m.d.sync += slots_left.eq((1 << self.depth) - 1)
        with m.Elif(self.tick & (slots_left != 0)):
            m.d.sync += slots_left.eq(slots_left - 1)
        return m
