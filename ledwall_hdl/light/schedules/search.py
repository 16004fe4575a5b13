"""The search for the schedule with the least banding.

An estimate ranks all grids. The best are arranged as real schedules, and judged by their banding.
The winner is then improved, by moving one piece at a time from one plane to another. The work is
counted, never timed, so the answer is the same on every machine.
"""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np

from ..banding import banding
from ..dimming import cycle_refreshes
from .cutting import cut_planes
from .grids import Grid, grids
from .ordering import arrange
from .schedule import Schedule
from .wish import Wish

FINALISTS = 14  # grids
SAME_PERIOD = 5  # finalists at most
SAMPLE_PULSES = 500  # a schedule is judged on about so many, which is a few of its rows
# Each of the two stages stops after so much work, which is counted in pulses that are judged.
EFFORT = 150_000
TRIAL_EFFORT = 1500  # to arrange a schedule


@dataclass(frozen=True, order=True)
class _Trial:
    grid: Grid
    counts: tuple[int, ...]
    scans: int


@dataclass
class _Judge:
    """Arranges each trial once, and keeps its score and its schedule if it fits."""

    wish: Wish
    effort: int = 0
    tried: set[_Trial] = field(default_factory=set)
    fitting: dict[_Trial, tuple[float, Schedule]] = field(default_factory=dict)

    def fits(self, trial: _Trial) -> bool:
        if trial not in self.tried:
            self.tried.add(trial)
            self.effort += TRIAL_EFFORT
            if schedule := arrange(self.wish, trial.grid, trial.counts, trial.scans):
                self.fitting[trial] = self._score(schedule), schedule
        return trial in self.fitting

    def _score(self, schedule: Schedule) -> float:
        wish, timetable = self.wish, schedule.timetable()
        brightness = int(wish.brightness_scale(schedule.unit, schedule.period)[wish.brightness])
        a_row = cycle_refreshes(brightness) * len(timetable.pulses) // wish.rows
        self.effort += max(a_row, SAMPLE_PULSES) * len(wish.judged) + len(timetable.pulses) // 8
        found = banding(timetable, np.array(wish.curves), wish.judged, brightness, SAMPLE_PULSES)
        # Rounding keeps the last bits of the arithmetic from deciding between equal schedules.
        return float(f"{wish.weights @ found.round(6):.4g}")

    @property
    def best(self) -> _Trial:
        return min(self.fitting, key=lambda trial: (self.fitting[trial][0], trial))


def search(wish: Wish, plain: Grid) -> Schedule:
    """`plain` is a grid of one slot that keeps the wish, and is the answer if no other does."""
    judge = _Judge(wish)
    judge.fits(_Trial(plain, (1,) * len(wish.planes), 1))
    for grid, counts in _finalists(wish):
        if judge.effort > EFFORT:
            break
        # The estimate takes the best case for changes of row, so its pieces may be too many.
        for fewer in _thinned(grid, counts):
            if any([judge.fits(_Trial(grid, fewer, scans)) for scans in (1, 2)]):  # noqa: C419
                break

    judge.effort, reached = 0, None
    while (best := judge.best) != reached:
        reached = best
        for trial in _neighbours(wish, best):
            if judge.effort > EFFORT or (judge.fits(trial) and judge.best != best):
                break
    return judge.fitting[best][1]


def _finalists(wish: Wish) -> Iterator[tuple[Grid, tuple[int, ...]]]:
    """Of grids that are about as good, those with fewer slots are likelier to live up to it."""
    every = grids(wish)
    if not every:
        return
    counts, estimates = cut_planes(wish, every)
    handicaps = np.array([grid.slots for grid in every]) / counts.max(axis=1)
    taken: Counter[int] = Counter()
    for index in np.argsort((estimates * handicaps**0.05).astype(np.float32), kind="stable"):
        grid = every[index]
        if estimates[index] == np.inf or taken.total() == FINALISTS:
            return
        if taken[grid.period] < SAME_PERIOD:
            taken[grid.period] += 1
            yield grid, tuple(counts[index].tolist())


def _thinned(grid: Grid, counts: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """The counts, and twice more with a quarter fewer pieces of the lowest plane that is cut."""
    for _ in range(3):
        yield counts
        plane = next((plane for plane, count in enumerate(counts) if count > 1), 0)
        counts = _with(counts, plane, max(counts[plane] * 3 // 4, 1))


def _with(counts: tuple[int, ...], plane: int, count: int) -> tuple[int, ...]:
    return *counts[:plane], count, *counts[plane + 1 :]


def _neighbours(wish: Wish, trial: _Trial) -> Iterator[_Trial]:
    """With one more piece of a plane: from spare time, or from another plane, the nearest first."""
    grid, counts = trial.grid, trial.counts
    most = [min(grid.slots, grid.unit // grid.tick * weight) for weight in wish.planes]
    takers = [plane for plane in reversed(range(len(counts))) if counts[plane] < most[plane]]
    givers = [plane for plane, count in enumerate(counts) if count > 1]
    yield replace(trial, scans=3 - trial.scans)
    for plane in takers:
        yield replace(trial, counts=_with(counts, plane, counts[plane] + 1))
    for taker, giver in sorted(product(takers, givers), key=lambda pair: abs(pair[0] - pair[1])):
        moved = _with(_with(counts, taker, counts[taker] + 1), giver, counts[giver] - 1)
        yield from [replace(trial, counts=moved)] * (taker != giver)
