"""Rows of cells on shared row lines, columns and strobes."""

from collections.abc import Callable

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In

from ..errors import require_positive
from .wide import connect_wide, led_members, led_ports


class CellMatrix(wiring.Component):
    """`width` x `height` cells of one kind. It adds wires and no logic.

    `cell(count=width)` makes one row, for example `partial(RecirculatingCell, 8)`. Bit y of
    `rows` is the `row` line of row y. Cells with `data` have no rows but form one chain, which
    enters at the bottom right, so the first bit shifted in belongs to the top left. Each other
    input of the cell, such as `column` or `advance`, keeps its name and reaches all rows.

    `leds` is in rows from the top left; cells of three LEDs give three such blocks. Beyond
    65,536 bits, it goes on in `leds_1`, `leds_2` and so on.
    """

    rows: Signal
    leds: Signal

    def __init__(self, cell: Callable[..., wiring.Component], width: int, height: int) -> None:
        require_positive(width=width, height=height)
        self._width = width
        self._rows = [cell(count=width) for _ in range(height)]
        members = dict(self._rows[0].signature.members)
        leds = led_members(members.pop("led").shape * height)
        self._shared = [name for name in members if name not in ("row", "data", "data_out")]
        if members.pop("row", None):
            members = {"rows": In(height), **members}
        super().__init__(members | leds)

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        for y, cells in enumerate(self._rows):
            m.submodules[f"row_{y}"] = cells
            m.d.comb += [getattr(cells, name).eq(getattr(self, name)) for name in self._shared]
        if "rows" in self.signature.members:
            m.d.comb += [cells.row.eq(self.rows[y]) for y, cells in enumerate(self._rows)]
        else:
            inputs = [self.data_out, *(cells.data for cells in self._rows)]
            outputs = [*(cells.data_out for cells in self._rows), self.data]
            m.d.comb += [to.eq(bit) for to, bit in zip(inputs, outputs, strict=True)]
        blocks = range(len(self._rows[0].led) // self._width)
        leds = [cells.led.word_select(n, self._width) for n in blocks for cells in self._rows]
        connect_wide(m, led_ports(self), leds)
        return m
