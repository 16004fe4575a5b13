"""A number for each pixel of a wall, from a few small ROMs."""

import numpy as np
from amaranth import Cat, Const, Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..blocks.rom import look_up
from ..light.curves import Ints


def _factors(table: Ints, bits: int) -> tuple[Ints, Ints, Ints]:
    """(base, kind, patterns), such that table[y] is base[y] + patterns[kind[y]]."""
    steps = (table - table[:, :1]) % (1 << bits)
    kinds: dict[bytes, int] = {}
    kind = np.array([kinds.setdefault(line.tobytes(), len(kinds)) for line in steps])
    return table[:, 0], kind, steps[np.unique(kind, return_index=True)[1]]


class PlaceTable(wiring.Component):
    """`value` is `table[y, x]`, after `LATENCY` cycles in which `enable` is high.

    On any real wall, most rows of the table differ from one another by a constant, or on a
    turned wall most columns do. Only the different ones are stored. Any table works.
    """

    LATENCY = 3

    x: Signal
    y: Signal
    enable: Signal
    value: Signal

    def __init__(self, table: Ints) -> None:
        self._table = table
        height, width = table.shape
        super().__init__(
            {
                "x": In(range(width)),
                "y": In(range(height)),
                "enable": In(1),
                "value": Out(range(int(table.max()) + 1)),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        by_rows, by_columns = (_factors(t, len(self.value)) for t in (self._table, self._table.T))
        if by_rows[2].size <= by_columns[2].size:
            (bases, kinds, patterns), line, along = by_rows, self.y, self.x
        else:
            (bases, kinds, patterns), line, along = by_columns, self.x, self.y
        patterns = np.pad(patterns, ((0, 0), (0, (1 << len(along)) - patterns.shape[1])))

        def later(value: Value, name: str) -> Value:
            if isinstance(value, Const):
                return value
            held = Signal(len(value), name=name, reset_less=True)
            with m.If(self.enable):
                m.d.sync += held.eq(value)
            return held

        kind = look_up(m, "kinds", kinds, line, self.enable)
        base = look_up(m, "bases", bases, line, self.enable)
        step = look_up(m, "steps", patterns.ravel(), Cat(later(along, "along"), kind), self.enable)
        m.d.comb += self.value.eq(later((later(base, "base") + step)[: len(self.value)], "sum"))
        return m


def placed(
    m: Module,
    places: tuple[Ints, Ints],
    at: tuple[Value, Value],
    carried: Value,
    valid: Value,
    moving: Value,
) -> tuple[Value, Value, Value, Value]:
    """A pipeline that looks up the word and the lane `at` (x, y), while `moving`.

    Returns those two, and `carried` and `valid` as late as they are.
    """
    tables = [PlaceTable(table) for table in places]
    m.submodules.words, m.submodules.lanes = tables
    for table in tables:
        m.d.comb += [table.x.eq(at[0]), table.y.eq(at[1]), table.enable.eq(moving)]
    for stage in range(PlaceTable.LATENCY):
        held = Signal(len(carried), name=f"pixel_{stage}", reset_less=True)
        held_valid = Signal(name=f"valid_{stage}")
        with m.If(moving):
            m.d.sync += [held.eq(carried), held_valid.eq(valid)]
        carried, valid = held, held_valid
    return tables[0].value, tables[1].value, carried, valid
