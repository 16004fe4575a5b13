"""Into how many pieces each plane is cut: a quick estimate, for all grids at once.

Every piece costs a step, and a short one wastes most of it. So the time goes, one cut after
another, to the plane where it takes the most banding away. Pieces count as instants here, evenly
spaced, and the planes as independent.
"""

from collections.abc import Sequence

import numpy as np

from ..curves import Floats, Ints
from .grids import Grid
from .line_timing import LineTiming
from .wish import Wish

_SHARES = np.array([1 / 32, 1 / 16, 1 / 8, 1 / 6, 1 / 4, 1 / 3, 3 / 8, 1 / 2, 2 / 3, 3 / 4, 1])
_FLOOR = 1e-4  # of a level's light: a deviation that is as good as none


def _flutter(count: Floats) -> Floats:
    """The variance of the number of evenly spaced instants in a time that holds `count` of them."""
    return np.asarray(count % 1 * (1 - count % 1))


def _choices(slots: Ints) -> Ints:
    """The numbers of pieces that are tried for a plane, along a new last axis."""
    few = np.minimum(np.arange(1, 5), slots[..., None])
    shares = np.rint(slots[..., None] * _SHARES).astype(np.int64).clip(min=1)
    return np.concatenate([few, shares], axis=-1)


def cut_planes(wish: Wish, grids: Sequence[Grid]) -> tuple[Ints, Floats]:
    """The pieces of each [grid, plane], and each grid's banding: infinite if nothing fits it."""
    timing = wish.timing
    slots, period, unit, tick, halvings = np.array(grids).T[..., None, None]
    ticks = np.array([list(map(grid.grains, wish.planes)) for grid in grids])[..., None]
    tick = tick << halvings
    counts = np.minimum(_choices(slots[..., 0]), ticks)  # as [grid, plane, choice]
    short, longer = np.divmod(ticks, counts)
    cost = (counts - longer) * timing.step_clocks(short * tick)
    cost += longer * timing.step_clocks((short + 1) * tick)

    # Variances are of the level that an exposure records, as [exposure, grid, plane, choice].
    refreshes = np.array(wish.judged)[:, None, None, None] / period
    scale = (tick / unit / refreshes) ** 2
    variance = (ticks / counts) ** 2 * _flutter(counts * refreshes) * scale
    variance += (longer > 0) * _flutter(ticks * refreshes) * scale
    # The planes of a slot are not independent where an exposure may miss all of it.
    others = wish.levels**2 - wish.lit @ np.square(wish.planes)
    together = (_flutter(slots * refreshes) / (slots * refreshes) ** 2)[..., 0] * others

    # Every slot needs a change of row, and a gap as long as the one between refreshes.
    gap = wish.dark_lines * timing.shortest_step_clocks + wish.spare
    free = (period - slots * gap) // wish.rows - slots * timing.row_change_clocks
    unhidden = free.ravel() - cost[..., 0].sum(axis=-1)
    pieces = counts[..., 0]
    deviation = np.ones((*variance.shape[:2], len(wish.levels)))
    for _ in range(2):  # the first shows how much each plane matters, and which pieces are short
        spare = unhidden + _hidden(timing, slots[..., 0], pieces, (ticks * tick)[..., 0])
        matters = wish.weights[:, None, None] / (wish.levels * deviation) @ wish.lit
        chosen = _spend((matters[..., None] * variance).sum(axis=0), cost, spare)[..., None]
        pieces = np.take_along_axis(counts, chosen, axis=-1)[..., 0]
        planes = np.take_along_axis(variance, chosen[None], axis=-1)[..., 0]
        deviation = np.sqrt(planes @ wish.lit.T + together) + _FLOOR * wish.levels
    banding = wish.weights @ (deviation / wish.levels).mean(axis=-1)
    fits = (spare >= 0) & (pieces.sum(axis=-1) >= slots.ravel())
    return pieces, np.where(fits, banding, np.inf)


def _hidden(timing: LineTiming, slots: Ints, pieces: Ints, light: Ints) -> Ints:
    """The time that each grid wins back, by changing rows behind its shortest pieces."""
    length = -(-light // pieces)
    extra = timing.step_clocks(length, new_row=True) - timing.step_clocks(length)
    leading = np.diff(np.minimum(pieces.cumsum(axis=-1), slots), prepend=0)
    return np.asarray((leading * (timing.row_change_clocks - extra)).sum(axis=-1))


def _spend(harm: Floats, cost: Ints, spare: Ints) -> Ints:
    """The choice for each [grid, plane], by taking the best bargain that fits until none does."""
    chosen, spare = np.zeros(cost.shape[:2], np.int64), spare.copy()
    open_grids = np.flatnonzero(spare >= 0)
    while len(open_grids):
        now, harms, costs = chosen[open_grids, :, None], harm[open_grids], cost[open_grids]
        gain = np.take_along_axis(harms, now, -1) - harms
        price = costs - np.take_along_axis(costs, now, -1)
        affordable = (price <= spare[open_grids, None, None]) & (gain > 0)
        bargain = (affordable * gain / price.clip(min=1)).reshape(len(open_grids), -1)
        # Rounding keeps the last bits of the arithmetic from deciding between equal bargains.
        best, buying = bargain.astype(np.float32).argmax(axis=1), affordable.any(axis=(1, 2))
        plane, choice = np.divmod(best[buying], cost.shape[2])
        spare[open_grids[buying]] -= price[buying, plane, choice]
        open_grids = open_grids[buying]
        chosen[open_grids, plane] = choice
    return chosen
