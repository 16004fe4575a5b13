"""Selects rows in the order of an interlaced picture."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.build import Platform

from ..row_scanner import RowScanner


class FieldScanner(RowScanner):
    """The two row scanners of UA 27674, behind the ports of one.

    After `frame_sync`, `line_sync` steps one through rows 0, 2, 4, ... and then the other
    through rows 1, 3, 5, ...
    """

    def __init__(self, height: int) -> None:
        super().__init__(height)
        if height < 2:
            raise ValueError(f"two fields need a height of 2 or more, not {height!r}")

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        field = Signal()
        last_rows = []
        for parity, name in enumerate(("even", "odd")):
            rows = self.rows[parity::2]
            m.submodules[name] = scanner = RowScanner(len(rows))
            m.d.comb += [
                scanner.frame_sync.eq(self.frame_sync),
                scanner.line_sync.eq(self.line_sync & (field == parity)),
                rows.eq(Mux(self.enable & (field == parity), scanner.rows, 0)),
            ]
            last_rows.append(scanner.rows[-1])
        with m.If(self.frame_sync):
            m.d.sync += field.eq(0)
        with m.Elif(self.line_sync & Cat(last_rows).bit_select(field, 1)):
            m.d.sync += field.eq(~field)
        return m
