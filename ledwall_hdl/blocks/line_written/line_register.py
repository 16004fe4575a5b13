"""Collects one line of codes while the line before it shifts out onto the columns."""

from amaranth import Cat, Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ...errors import require_positive


class LineRegister(wiring.Component):
    """Two ranks of `width` codes of `depth` bits: block BP of UA 52758.

    Each `collect` strobe puts `code` into the first rank; of the last `width` codes, the
    earliest belongs to column 0. `copy` is the patent's mode input. While it is high,
    `line_sync` copies the first rank to the second, and the codes' top bits are on `columns`
    from the next cycle. While it is low, each `advance` brings the next lower bits.

    `codes` is the whole second rank, for cells that are written in parallel: bit k of column
    x is `codes[k * width + x]`.
    """

    code: Signal
    collect: Signal
    copy: Signal
    line_sync: Signal
    advance: Signal
    columns: Signal
    codes: Signal

    def __init__(self, width: int, depth: int) -> None:
        require_positive(width=width, depth=depth)
        super().__init__(
            {
                "code": In(depth),
                "collect": In(1),
                "copy": In(1),
                "line_sync": In(1),
                "advance": In(1),
                "columns": Out(width),
                "codes": Out(width * depth),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        width = len(self.columns)
        collected = [Signal(width, name=f"collected_{bit}") for bit in range(len(self.code))]
        with m.If(self.collect):
            for plane, bit in zip(collected, self.code, strict=True):
                m.d.sync += plane.eq(Cat(plane[1:], bit))
        with m.If(self.copy & self.line_sync):
            m.d.sync += self.codes.eq(Cat(collected))
        with m.Elif(~self.copy & self.advance):
            m.d.sync += self.codes.eq(self.codes.shift_left(width))
        m.d.comb += self.columns.eq(self.codes[-width:])
        return m
