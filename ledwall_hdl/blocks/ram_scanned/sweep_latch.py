"""The strobe that shows a chain of shift-latch cells what a sweep has shifted in."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from .scanner import line_strobes


class SweepLatch(wiring.Component):
    """`latch` is high on the cycle after the last shift of the last of `rows` lines."""

    line: wiring.PureInterface
    latch: Signal

    def __init__(self, step: data.Layout, rows: int) -> None:
        self._rows = rows
        super().__init__({"line": In(line_strobes(step)), "latch": Out(1)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.d.sync += self.latch.eq(self.line.transfer & (self.line.step.row == self._rows - 1))
        return m
