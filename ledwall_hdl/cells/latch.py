"""The cell that holds only the bit on show."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..errors import require_positive
from .clocking import clocked


class LatchCell(wiring.Component):
    """One LED and one bit, as in UA 38680.

    `led` takes the value of `column` on the cycle after one in which `row` is high. Grey
    levels are the scanner's work: it must rewrite the cell for every bit plane.
    """

    row: Signal
    column: Signal
    led: Signal

    def __init__(self, *, count: int = 1, edges: bool = False) -> None:
        require_positive(count=count)
        self._edges = edges
        super().__init__({"row": In(1), "column": In(count), "led": Out(count)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        with clocked(m, self.row, self._edges) as domain:
            domain += self.led.eq(self.column)
        return m
