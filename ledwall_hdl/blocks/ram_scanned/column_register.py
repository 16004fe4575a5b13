"""Gathers a scanned line's bits and holds them on the columns."""

from amaranth import Cat, Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out


class ColumnRegister(wiring.Component):
    """The serial-to-parallel register of UA 38680.

    Each `shift` takes `bit`, column 0 first. `transfer` comes with a line's last `shift`; on
    the next cycle the line is on `columns` and `loaded` is high.
    """

    bit: Signal
    shift: Signal
    transfer: Signal
    columns: Signal
    loaded: Signal

    def __init__(self, width: int) -> None:
        super().__init__(
            {
                "bit": In(1),
                "shift": In(1),
                "transfer": In(1),
                "columns": Out(width),
                "loaded": Out(1),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        earlier = Signal(len(self.columns) - 1)
        line = Cat(earlier, self.bit)
        m.d.sync += self.loaded.eq(self.transfer)
        with m.If(self.shift):
            m.d.sync += earlier.eq(line[1:])
        with m.If(self.transfer):
            m.d.sync += self.columns.eq(line)
        return m
