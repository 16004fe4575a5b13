"""Selects the row that is being written."""

from amaranth import Cat, Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..errors import require_positive
from .counters import wrapped


class RowScanner(wiring.Component):
    """A row counter and a one-hot decoder: block BR of UA 52758 and of UA 38680.

    The cycle after `line_sync` the counter is at the next row, or back at row 0 after the
    last. The cycle after `frame_sync`, which takes precedence, it is at row 0. In any cycle
    in which `enable` is high, that row's bit of `rows` is high; the others are always low.
    """

    line_sync: Signal
    frame_sync: Signal
    enable: Signal
    rows: Signal

    def __init__(self, height: int) -> None:
        require_positive(height=height)
        super().__init__(
            {"line_sync": In(1), "frame_sync": In(1), "enable": In(1, init=1), "rows": Out(height)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        height = len(self.rows)
        row = Signal(range(height))
        with m.If(self.frame_sync):
            m.d.sync += row.eq(0)
        with m.Elif(self.line_sync):
            m.d.sync += row.eq(wrapped(row, height))
        m.d.comb += self.rows.eq(Cat(self.enable & (row == y) for y in range(height)))
        return m
