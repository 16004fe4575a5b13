"""Rows of cells on shared row lines, columns and strobes."""

from collections.abc import Callable

from amaranth import Cat, Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..errors import require_positive


class CellMatrix(wiring.Component):
    """`width` x `height` cells of one kind. It adds wires and no logic.

    `cell(count=width)` makes one row, for example `partial(RecirculatingCell, 8)`. Bit y of
    `rows` is the `row` line of row y, and `leds` is every row's `led`, top row first. Each
    other input of the cell, such as `column` or `advance`, keeps its name and reaches all rows.
    """

    rows: Signal
    leds: Signal

    def __init__(self, cell: Callable[..., wiring.Component], width: int, height: int) -> None:
        require_positive(width=width, height=height)
        self._rows = [cell(count=width) for _ in range(height)]
        members = dict(self._rows[0].signature.members)
        del members["row"]
        leds = members.pop("led").shape * height
        self._shared = list(members)
        super().__init__({"rows": In(height), **members, "leds": Out(leds)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        for y, cells in enumerate(self._rows):
            m.submodules[f"row_{y}"] = cells
            m.d.comb += cells.row.eq(self.rows[y])
            m.d.comb += [getattr(cells, name).eq(getattr(self, name)) for name in self._shared]
        m.d.comb += self.leds.eq(Cat(cells.led for cells in self._rows))
        return m
