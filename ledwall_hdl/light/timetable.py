"""A refresh as a list of light pulses, and the flicker that follows from it."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

import numpy as np

from .curves import Ints


@dataclass(frozen=True)
class Timetable:
    """Every pulse in which an LED can be lit, over one refresh of `period` clocks.

    `pulses` has a line for each, in order of time: (row, start, length, select). With
    binary weights an LED is lit in a pulse if bit `select` of its level is set. With
    `compare` it is lit if its level is greater than `select`. An LED's time on is its
    level times `unit`.

    Where pulses can be dimmed, they are whole numbers of `tick` clocks, and each carries on
    from so many `earlier` ticks of its plane. The brightness is taken to so many binary `places`.
    """

    period: int
    unit: float  # whole, but for chips that make their own grey clock
    pulses: Ints
    compare: bool = False
    tick: int = 1
    earlier: Ints | int = 0
    places: int = 8

    def merged(self, levels: Ints) -> "Timetable":
        """The same light for these levels; with `compare`, in one pulse from each to the next."""
        if not self.compare:
            return self
        firsts = np.unique(np.append(0, levels[levels < len(self.pulses)]))
        pulses = self.pulses[firsts]
        pulses[:, 2] = np.add.reduceat(self.pulses[:, 2], firsts)
        return replace(self, pulses=pulses)

    @property
    def by_row(self) -> Ints:
        """The lines of `pulses` that each row has, as [row, pulse]."""
        rows = self.pulses[:, 0]
        return np.argsort(rows, kind="stable").reshape(rows.max() + 1, -1)

    def longest_gap(self, levels: Iterable[int]) -> int:
        """The longest time, in clocks, that an LED at any of these levels stays dark."""
        longest, distinct = 0, np.unique(np.fromiter(levels, np.int64))
        timetable = self.merged(distinct)
        for _, start, length, select in timetable.pulses[timetable.by_row].swapaxes(1, 2):
            lit = lit_in(distinct, select, compare=self.compare)
            if not lit.any(axis=1).all():
                return self.period
            ends = np.maximum.accumulate(lit * (start + length), axis=1)
            ended = np.where(ends > 0, ends, ends[:, -1:] - self.period)
            ended = np.hstack([ends[:, -1:] - self.period, ended[:, :-1]])
            longest = max(longest, int((lit * (start - ended)).max(initial=0)))
        return longest


def lit_in(levels: Ints, selects: Ints, *, compare: bool = False) -> Ints:
    """For each [level, select], 1 if an LED at that level is lit in such a pulse."""
    lit = levels[..., None] > selects if compare else levels[..., None] >> selects & 1
    return lit.astype(np.int64)


def segment_timetable(
    segments: Iterable[tuple[int, int]], slots: int, slot_clocks: int, *, compare: bool = False
) -> Timetable:
    """The timetable of LEDs that show (select, length in slots) segments one after another."""
    select, length = np.array(list(segments), dtype=np.int64).T
    start = np.cumsum(length) - length
    pulses = np.stack([0 * start, start * slot_clocks, length * slot_clocks, select], axis=1)
    return Timetable(slots * slot_clocks, slot_clocks, pulses, compare)
