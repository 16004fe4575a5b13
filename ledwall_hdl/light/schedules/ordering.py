"""From the number of pieces of each plane to a schedule: their slots, and their order in those."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ..curves import Floats, Ints
from .grids import Grid
from .schedule import Piece, Schedule, Subframe, short_first
from .wish import Wish

MAX_ENTRIES = 1024  # of the sequencer's ROM, which is then a quarter of an iCE40UP5K's block RAM


def arrange(wish: Wish, grid: Grid, counts: Sequence[int], scans: int) -> Schedule | None:
    """The schedule with one or two `scans` in a slot, or None if it does not fit the grid.

    A plane that has a piece in every slot is steady, and its pieces must stay a slot apart to the
    clock. With one scan, all subframes must therefore be equally long. With two, the steady
    planes have the first to themselves, and the rows of the second may take different times.
    """
    ticks = _placed(wish, grid, counts)
    subframes: list[Subframe] = []
    for slot in np.stack([ticks, ticks.cumsum(axis=1) - ticks]).T.tolist():
        pieces = [Piece(plane, *lengths) for plane, lengths in enumerate(slot) if lengths[0]]
        steady = [x for x in pieces if counts[x.plane] == grid.slots]
        passing = [x for x in reversed(pieces) if counts[x.plane] < grid.slots]
        if scans == 1:
            subframes.append(_in_one_scan(wish, grid, steady, passing))
        else:
            subframes += [tuple(steady), short_first(wish.timing, passing)]
    entries = len(subframes) << (max(map(len, subframes)) - 1).bit_length()
    if not all(subframes) or entries > MAX_ENTRIES:
        return None
    timing, dark_lines = wish.timing, wish.dark_lines
    bare = Schedule(timing, wish.rows, tuple(subframes), grid.unit, grid.tick, dark_lines, scans)
    if bare.period + wish.spare > grid.period:
        return None
    return replace(bare.padded(grid.period, wish.spare), halvings=grid.halvings)


def _in_one_scan(wish: Wish, grid: Grid, steady: list[Piece], passing: list[Piece]) -> Subframe:
    """The steady pieces come first, unless it takes another to hide the change of row."""
    light = steady[0].ticks * grid.tick if steady else wish.periods[-1]
    if not passing or wish.timing.step_clocks(light, True) == wish.timing.step_clocks(light):
        return *steady, *passing
    first, *others = short_first(wish.timing, passing)
    return first, *steady, *others


def _placed(wish: Wish, grid: Grid, counts: Sequence[int]) -> Ints:
    """The ticks of each [plane, slot].

    A plane's pieces are evenly spaced. They go where they least crowd a slot, and then where they
    best fill the gaps of the planes that are lit together with them.
    """
    slots, planes = grid.slots, range(len(counts))
    ticks = np.zeros((len(counts), slots), np.int64)
    for plane, count in enumerate(counts):
        cuts = np.arange(count + 1)
        whole, grains = grid.unit // grid.tick * wish.planes[plane], grid.grains(wish.planes[plane])
        ticks[plane, cuts[:-1] * slots // count] = np.diff(cuts * grains // count) * whole // grains
    clocks = (ticks > 0) * wish.timing.step_clocks(ticks * grid.tick)
    turned = (np.arange(slots) - np.arange(slots)[:, None]) % slots
    together = (wish.lit.T / wish.levels) @ wish.lit
    overlap = _overlap(wish, grid)[turned]

    placed = np.zeros(len(counts), np.int64)
    for plane in sorted(planes, key=lambda plane: (-counts[plane], -plane)):
        crowd = (clocks[plane][turned] + placed @ clocks) // wish.timing.shortest_step_clocks
        harm = ticks[plane][turned] @ (overlap @ (together[plane] * placed @ ticks))
        best = np.lexsort([harm.astype(np.float32), (crowd**2).sum(axis=1)])[0]
        ticks[plane], clocks[plane] = ticks[plane, turned[best]], clocks[plane, turned[best]]
        placed[plane] = 1
    return ticks


def _overlap(wish: Wish, grid: Grid) -> Floats:
    """For pieces that are 0, 1, ... slots apart: how much they add to each other's banding."""
    held = np.array(wish.judged)[:, None] * grid.slots / grid.period
    apart, beyond_whole = np.arange(grid.slots), held % grid.slots
    both = (beyond_whole - apart).clip(min=0) + (beyond_whole - grid.slots + apart).clip(min=0)
    return np.asarray(wish.weights @ (both / held**2))
