"""The cell whose code circles through a shift register, one bit on the LED at a time."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..errors import require_positive
from .clocking import clocked
from .planes import shifted_in


class RecirculatingCell(wiring.Component):
    """One LED and a shift register of `depth` bits, whose top bit lights it (UA 52758).

    The cycle after an `advance` strobe, `led` shows the next lower bit. The bit that leaves
    comes back in at the bottom, unless `row` is high: then `column` comes in instead. So one
    train of `depth` strobes shows the old code whole and, if asked, writes a new one.
    """

    row: Signal
    column: Signal
    advance: Signal
    led: Signal

    def __init__(self, depth: int, *, count: int = 1, edges: bool = False) -> None:
        require_positive(depth=depth, count=count)
        self._edges = edges
        self.depth = depth
        super().__init__({"row": In(1), "column": In(count), "advance": In(1), "led": Out(count)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        code = Signal(self.depth * len(self.led))
        m.d.comb += self.led.eq(code[-len(self.led) :])
        with clocked(m, self.advance, self._edges) as domain:
            domain += code.eq(shifted_in(code, Mux(self.row, self.column, self.led)))
        return m
