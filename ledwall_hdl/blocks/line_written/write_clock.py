"""The burst of strobes that shifts a line's codes into a row of cells."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out


class WriteClock(wiring.Component):
    """`write` is high for `bits` cycles, from the second cycle after `start`."""

    start: Signal
    write: Signal

    def __init__(self, bits: int) -> None:
        self._bits = bits
        super().__init__({"start": In(1), "write": Out(1)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        left = Signal(range(self._bits + 1))
        m.d.sync += self.write.eq(left != 0)
        with m.If(self.start):
            m.d.sync += left.eq(self._bits)
        with m.Elif(left != 0):
            m.d.sync += left.eq(left - 1)
        return m
