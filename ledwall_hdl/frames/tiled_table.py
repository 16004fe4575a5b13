"""A table with an entry for each pixel of a wall of panels, in a few small ROMs.

Within one panel, most rows of such a table differ from one another by a constant, or if the panel
is turned, most columns do. So the table is the sum of a part that has few kinds of row and a part
that has few kinds of column, and only one of each kind is stored. Any table works.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from amaranth import Cat, Const, Module, Value

from ..blocks.counters import held
from ..blocks.rom import look_up
from ..light.curves import Ints
from ..wall.panels.cabling import Area

STAGES = 3


@dataclass(frozen=True)
class _Lines:
    """A table whose line number n is `patterns[kinds[n]]`."""

    kinds: Ints
    patterns: Ints

    @classmethod
    def of(cls, table: Ints) -> "_Lines":
        known: dict[bytes, int] = {}
        kinds = np.array([known.setdefault(line.tobytes(), len(known)) for line in table])
        return cls(kinds, table[np.unique(kinds, return_index=True)[1]])

    def looked_up(self, m: Module, name: str, line: Value, along: Value, enable: Value) -> Value:
        """After two cycles."""
        patterns = self.patterns
        if np.ptp(patterns) == 0:
            return Const(int(patterns[0, 0]))
        if np.array_equal(patterns, [range(patterns.shape[1])]):  # it only counts
            return held(m, along, 2, enable)
        if len(patterns) == 1:  # a register after the ROM is worth more than one before it
            return held(m, look_up(m, name, patterns[0], along, enable), 1, enable)
        kind = look_up(m, f"{name}_kinds", self.kinds, line, enable)
        padded = np.pad(patterns, ((0, 0), (0, (1 << len(along)) - patterns.shape[1])))
        return look_up(m, name, padded.ravel(), Cat(held(m, along, 1, enable), kind), enable)


def _split(table: Ints, areas: Sequence[Area], bits: int) -> tuple[_Lines, _Lines]:
    """The rows of one part, and the columns of the other."""
    by_row, by_column = np.zeros_like(table), np.zeros_like(table)
    for area in areas:
        part = table[area]
        upright = len(_Lines.of(part - part[:, :1]).patterns)
        turned = len(_Lines.of((part - part[:1]).T).patterns)
        by_column[area] = part[:, :1] - part[0, 0] if upright <= turned else part - part[:1]
        by_row[area] = part - by_column[area]
    # What is constant along a line of one part costs the other no further kind.
    moved = by_row[:, :1] - by_column[:1]
    parts = by_row - moved, (by_column + moved).T
    rows, columns = (_Lines.of(part % (1 << bits)) for part in parts)
    return rows, columns


def look_up_tiled(
    m: Module, table: Ints, areas: Sequence[Area], x: Value, y: Value, enable: Value
) -> Value:
    """`table[y, x]` within `areas`, and else 0, after `STAGES` cycles in which `enable` is high."""
    bits = int(table.max()).bit_length()
    rows, columns = min(
        _split(table, areas, bits),
        _split(table.T, [(across, down) for down, across in areas], bits)[::-1],
        key=lambda parts: sum(part.patterns.size for part in parts),
    )
    total = rows.looked_up(m, "rows", y, x, enable) + columns.looked_up(m, "columns", x, y, enable)
    return held(m, total[:bits], 1, enable)
