"""The refreshes that are worth trying for a camera, each cut into equal slots.

If an exposure is a whole number of slots, a plane that has a piece in every slot gives it the same
light whenever it starts.
"""

from collections.abc import Iterator
from math import gcd
from typing import NamedTuple

import numpy as np

from .wish import Wish

SLOT_COUNTS = *range(1, 25), *range(26, 33, 2), *range(36, 65, 4), 80, 96, 112, 128, 192, 256
UNITS_TRIED = 6
MAX_ESTIMATES = 2400  # grids times exposures
ROUNDED_TICKS, MAX_TICKS = 16, 256  # in a unit: from which it may be rounded up, and about the most


class Grid(NamedTuple):
    """A refresh of `period` clocks in so many `slots`, and the rest as a schedule has them."""

    slots: int
    period: int
    unit: int
    tick: int
    halvings: int = 0

    def grains(self, weight: int) -> int:
        """The most pieces of a plane: each is at least a tick, even when it has been halved."""
        return max(self.unit // self.tick * weight >> self.halvings, 1)


def _grid(wish: Wish, slots: int, period: int) -> Grid:
    """The finer its ticks, the more evenly a plane can be cut and dimmed."""
    unit, shortest = wish.unit_for(period), wish.timing.pulse_clocks
    if halvings := wish.halvings(unit, period):
        return Grid(slots, period, unit, unit, halvings)
    if unit > ROUNDED_TICKS * shortest:
        tick = max(shortest, unit // MAX_TICKS)
        return Grid(slots, period, unit + -unit % tick, tick)
    ticks = next(x for x in range(unit // shortest, 0, -1) if unit % x == 0)
    return Grid(slots, period, unit, unit // ticks)


def grids(wish: Wish) -> list[Grid]:
    """For each number of slots, the longest refreshes that keep the light and suit an exposure."""
    found = set()
    for longest in _longest_periods(wish):
        for slots in SLOT_COUNTS:
            for period in {longest, *_matched(wish, slots, longest)}:
                if period in wish.periods:
                    found.add(_grid(wish, slots, period))
    # Of too many, every so many are taken. Those of each number of slots come together.
    return sorted(found)[:: max(-(-len(found) * len(wish.judged) // MAX_ESTIMATES), 1)]


def _longest_periods(wish: Wish) -> set[int]:
    """For some units, the longest refresh in which they give enough light."""
    if not isinstance(wish.periods, range):
        return set(wish.periods)
    shortest, longest = wish.periods[0], wish.periods[-1]
    units = np.geomspace(wish.unit_for(shortest), wish.unit_for(longest), UNITS_TRIED).round()
    lasting = (int(x * wish.full_units / wish.needed_lit) for x in [*units, max(units) - 1])
    found = {min(x, longest) for x in lasting if x >= shortest}
    # Where little light is asked for, a refresh that is far quicker than it need be may be better.
    quicker = min(found, default=longest) // 4 ** np.arange(1, UNITS_TRIED)
    return found | {int(x) for x in quicker if x >= shortest}


def _matched(wish: Wish, slots: int, longest: int) -> Iterator[int]:
    """Refreshes of up to `longest` in which an exposure is whole slots, or whole groups of them."""
    for exposure in {*wish.exposures, gcd(*wish.exposures)}:
        for groups in {slots // gcd(slots, 2), slots // gcd(slots, 4), slots, 1}:
            yield round(exposure * groups / -(-exposure * groups // longest))
