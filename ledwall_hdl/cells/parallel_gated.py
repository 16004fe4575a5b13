"""The cell that is written a whole code at a time, and lit through gates."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..errors import require_positive
from .clocking import clocked
from .planes import gated


class ParallelGatedCell(wiring.Component):
    """One LED and a register of `depth` bits, each gated by a halftone line (SU 1589429).

    The cycle after one in which `row` is high, the register holds `column`. `led` is high in
    any cycle in which a set bit's `halftone` line is, so lines that are high for 1, 2, 4, ...
    slots in turn light it for `code` slots. Bit k of cell x is `column[k * count + x]`.
    """

    row: Signal
    column: Signal
    halftone: Signal
    led: Signal

    def __init__(self, depth: int, *, count: int = 1, edges: bool = False) -> None:
        require_positive(depth=depth, count=count)
        self._edges = edges
        super().__init__(
            {"row": In(1), "column": In(depth * count), "halftone": In(depth), "led": Out(count)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        code = Signal.like(self.column)
        with clocked(m, self.row, self._edges) as domain:
            domain += code.eq(self.column)
        m.d.comb += self.led.eq(gated(code, self.halftone))
        return m
