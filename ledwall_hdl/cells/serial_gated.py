"""The cell that is written a bit at a time, and lit through gates."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..errors import require_positive
from .clocking import clocked
from .planes import gated, shifted_in


class SerialGatedCell(wiring.Component):
    """One LED and a shift register of `depth` bits, each gated by a halftone line (SU 1662016).

    While `row` is high, each `write` strobe shifts `column` in, top bit first. `led` is high
    in any cycle in which a set bit's `halftone` line is. A code that is half shifted in would
    show too, so keep the halftone lines low while writing.
    """

    row: Signal
    column: Signal
    write: Signal
    halftone: Signal
    led: Signal

    def __init__(self, depth: int, *, count: int = 1, edges: bool = False) -> None:
        require_positive(depth=depth, count=count)
        self._edges = edges
        inputs = {"row": In(1), "column": In(count), "write": In(1), "halftone": In(depth)}
        super().__init__({**inputs, "led": Out(count)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        code = Signal(len(self.halftone) * len(self.led))
        with clocked(m, self.write, self._edges) as domain, m.If(self.row):
            domain += code.eq(shifted_in(code, self.column))
        m.d.comb += self.led.eq(gated(code, self.halftone))
        return m
