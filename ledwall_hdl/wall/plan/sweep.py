"""The times of a sweep of latch or shift-latch cells outside the FPGA."""

from dataclasses import dataclass
from math import gcd, lcm

import numpy as np

from ...light.curves import Ints
from ...light.dimming import fraction_bits
from ...light.timetable import Timetable
from ..description import Wall
from .clocks import beat_clocks, pulse_clocks

# A latch cell's row is clocked so many beats after its last column is shifted: one until the column
# register's latch, and two for its outputs to settle.
ROW_BEATS = 3


@dataclass(frozen=True)
class Sweep:
    """A sweep is a slot of `lines` lines. Each is `columns` beats of shifting, and then a rest.

    A chain of shift-latch cells is one line. Times count core clocks.
    """

    columns: int
    lines: int
    beat: int  # the shift clock's period
    tick: int  # the step in which light is dimmed
    slot: int
    short_planes: int

    @classmethod
    def of(cls, wall: Wall) -> "Sweep":
        assert wall.matrix is not None
        matrix, beat, tick = wall.matrix, beat_clocks(wall), pulse_clocks(wall.timing)
        lines = matrix.height // matrix.bands
        columns, beats = matrix.width, max(matrix.width, ROW_BEATS) + 1
        if matrix.cell == "shift-latch":
            columns, lines, beats = columns * lines, 1, columns * lines + 1
        # A line is whole beats, and the lowest plane's share of the slot is whole ticks.
        whole = tick << matrix.short_planes
        step = lcm(beat, whole // gcd(whole, lines))
        slot = lines * -(-beats * beat // step) * step
        return cls(columns, lines, beat, tick, slot, matrix.short_planes)

    @property
    def rest(self) -> int:
        return self.slot // self.lines - self.columns * self.beat

    @property
    def pulse_ticks(self) -> list[int]:
        """Of each short plane, and then of a whole slot."""
        return [self.slot // self.tick >> n for n in range(self.short_planes, -1, -1)]

    def timetable(self, depth: int, *, compare: bool) -> Timetable:
        """It has a pulse for each lit slot, as each is dimmed by itself."""
        short, slots = self.short_planes, 1 << depth - self.short_planes
        counted = np.arange(1, slots)
        planes = short + np.log2(counted).astype(np.int64)
        select = np.append(np.arange(short), counted - 1 if compare else planes)
        start = self.slot * np.append(np.arange(short), short + counted)
        length = self.tick * np.take(self.pulse_ticks, np.minimum(np.arange(len(select)), short))
        pulses = np.stack([0 * start, start, length, select], axis=1)
        period, places = (short + slots) * self.slot, fraction_bits(self.pulse_ticks[-1])
        return Timetable(period, self.slot >> short, pulses, compare, self.tick, places=places)


def shift_order(wall: Wall) -> Ints:
    """For each pixel of a band, as [y, x], its number in the order of shifting."""
    assert wall.matrix is not None
    width, height = wall.matrix.width, wall.matrix.height // wall.matrix.bands
    order = np.arange(width * height).reshape(-1, height, wall.matrix.panel_width or width)
    return np.hstack(list(order))
