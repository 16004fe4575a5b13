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
    from so many `earlier` ticks of its plane.
    """

    period: int
    unit: int
    pulses: Ints
    compare: bool = False
    tick: int = 1
    earlier: Ints | int = 0

    def merged(self, levels: Ints) -> "Timetable":
        """With `compare`: the same light for these levels, in one pulse from each to the next."""
        firsts = np.unique(np.append(0, levels[levels < len(self.pulses)]))
        pulses = self.pulses[firsts]
        pulses[:, 2] = np.add.reduceat(self.pulses[:, 2], firsts)
        return replace(self, pulses=pulses)

    def longest_gap(self, levels: Iterable[int]) -> int:
        """The longest time, in clocks, that an LED at any of these levels stays dark."""
        longest = 0
        distinct = set(levels)
        for row in np.unique(self.pulses[:, 0]):
            _, start, length, select = self.pulses[self.pulses[:, 0] == row].T
            for level in distinct:
                lit = level > select if self.compare else (level >> select & 1) == 1
                if not lit.any():
                    return self.period
                following = np.append(start[lit][1:], start[lit][0] + self.period)
                longest = max(longest, int((following - start[lit] - length[lit]).max()))
        return longest


def segment_timetable(
    segments: Iterable[tuple[int, int]], slots: int, slot_clocks: int, *, compare: bool = False
) -> Timetable:
    """The timetable of LEDs that show (select, length in slots) segments one after another."""
    select, length = np.array(list(segments), dtype=np.int64).T
    start = np.cumsum(length) - length
    pulses = np.stack([0 * start, start * slot_clocks, length * slot_clocks, select], axis=1)
    return Timetable(slots * slot_clocks, slot_clocks, pulses, compare)
