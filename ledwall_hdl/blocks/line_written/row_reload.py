"""Keeps countdown cells lit when only the fall of a row line can load them."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out


class RowReload(wiring.Component):
    """Passes `selected` on as `rows`, but with all high on `line_sync` and all low a cycle later.

    That fall reloads every counter from the code that its cell still holds; the write clock
    must be idle in both cycles. `halftone` is `tick` a cycle late, in step with the load.

    Taking the rows one at a time would light each for only its share of a scan, or load
    counters in the middle of a slot.
    """

    selected: Signal
    line_sync: Signal
    tick: Signal
    rows: Signal
    halftone: Signal

    def __init__(self, height: int) -> None:
        inputs = {"selected": In(height), "line_sync": In(1), "tick": In(1)}
        super().__init__({**inputs, "rows": Out(height), "halftone": Out(1)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        falling = Signal()
        m.d.sync += [falling.eq(self.line_sync), self.halftone.eq(self.tick)]
        with m.If(self.line_sync):
            m.d.comb += self.rows.eq(-1)
        with m.Elif(~falling):
            m.d.comb += self.rows.eq(self.selected)
        return m
