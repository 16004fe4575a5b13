"""The halftone generator of the gated cells."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from .gradation_timer import GradationTimer


class HalftoneLines(wiring.Component):
    """From the cycle after `line_sync`, line k of `lines` is high for 2^k slots, top line first.

    `tick` ends each slot. While `pause` is high, all lines are low and slots do not count.
    """

    line_sync: Signal
    tick: Signal
    pause: Signal
    lines: Signal

    def __init__(self, depth: int) -> None:
        super().__init__({"line_sync": In(1), "tick": In(1), "pause": In(1), "lines": Out(depth)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.timer = timer = GradationTimer(len(self.lines))
        plane = Signal.like(self.lines)
        m.d.comb += [
            timer.line_sync.eq(self.line_sync),
            timer.tick.eq(self.tick & ~self.pause),
            self.lines.eq(Mux(self.pause, 0, plane)),
        ]
        with m.If(self.line_sync):
            m.d.sync += plane.eq(1 << len(plane) - 1)
        with m.Elif(timer.advance):
            m.d.sync += plane.eq(plane >> 1)
        return m
