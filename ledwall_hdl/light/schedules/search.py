"""The search for the schedule with the least banding.

An estimate ranks all grids. The best are arranged as real schedules, and judged by their banding.
The leaders are then improved by moving one piece at a time from one plane to another. The work is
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
CLIMBS = 2  # from the best finalists of different periods
# The finalists, and each climb, stop after so much work. It is counted in pulses that are judged.
EFFORT, CLIMB_EFFORT = 100_000, 85_000
TRIAL_EFFORT, PIECE_EFFORT = 1000, 4  # to arrange a schedule, and each piece of it


@dataclass(frozen=True)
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
            self.effort += TRIAL_EFFORT + PIECE_EFFORT * (sum(trial.counts) + trial.grid.slots)
            if schedule := arrange(self.wish, trial.grid, trial.counts, trial.scans):
                self.fitting[trial] = self.score(schedule), schedule
        return trial in self.fitting

    def score(self, schedule: Schedule) -> float:
        wish, timetable = self.wish, schedule.timetable()
        brightness = wish.dimmed_to(schedule.halvings, wish.max_brightness)
        a_row = cycle_refreshes(brightness) * len(timetable.pulses) // wish.rows
        self.effort += max(a_row, SAMPLE_PULSES) * len(wish.judged) + len(timetable.pulses) // 8
        found = banding(timetable, np.array(wish.curves), wish.judged, brightness, SAMPLE_PULSES)
        # Rounding keeps the last bits of the arithmetic from deciding between equal schedules.
        return float(f"{wish.weights @ found.round(6):.4g}")

    def climb(self, trial: _Trial) -> None:
        """Go on to a better neighbour, for as long as there is one and the effort lasts."""
        self.effort = 0
        for moves in (_additions, _exchanges, _additions):
            neighbours = moves(self.wish, trial)
            while self.effort < CLIMB_EFFORT and (near := next(neighbours, None)):
                if self.fits(near) and self.fitting[near][0] < self.fitting[trial][0]:
                    trial, neighbours = near, moves(self.wish, near)


def search(wish: Wish, known: tuple[Schedule, ...]) -> Schedule:
    """`known` are schedules that keep the wish. The answer is one of them if none is better."""
    judge = _Judge(wish)
    halved = [replace(x, halvings=wish.halvings(x.unit, x.period)) for x in known]
    scored = [(judge.score(schedule), schedule) for schedule in halved]
    judge.effort = 0
    for grid, counts in _finalists(wish):
        if judge.effort > EFFORT:
            break
        # The estimate may be a little too hopeful of what fits.
        for fewer in _thinned(counts):
            if sum(judge.fits(_Trial(grid, fewer, scans)) for scans in (1, 2)):
                break

    leaders: dict[int, _Trial] = {}
    for trial in sorted(judge.fitting, key=lambda trial: judge.fitting[trial][0]):
        leaders.setdefault(trial.grid.period, trial)
    for trial in list(leaders.values())[:CLIMBS]:
        judge.climb(trial)
    return min([*scored, *judge.fitting.values()], key=lambda pair: pair[0])[1]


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


def _thinned(counts: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    """The counts, and twice more with a quarter fewer pieces of the lowest plane that is cut."""
    for _ in range(3):
        yield counts
        plane = next((plane for plane, count in enumerate(counts) if count > 1), 0)
        counts = _with(counts, plane, -((counts[plane] + 2) // 4))


def _with(counts: tuple[int, ...], plane: int, more: int) -> tuple[int, ...]:
    return *counts[:plane], counts[plane] + more, *counts[plane + 1 :]


def _takers(wish: Wish, trial: _Trial) -> list[int]:
    """The planes that can be cut into more pieces, from the highest."""
    most = [min(trial.grid.slots, trial.grid.grains(weight)) for weight in wish.planes]
    return [plane for plane in reversed(range(len(most))) if trial.counts[plane] < most[plane]]


def _additions(wish: Wish, trial: _Trial) -> Iterator[_Trial]:
    """With one more piece of a plane, from spare time."""
    for plane in _takers(wish, trial):
        yield replace(trial, counts=_with(trial.counts, plane, +1))


def _exchanges(wish: Wish, trial: _Trial) -> Iterator[_Trial]:
    """With a piece moved to another plane: the nearest first, and last from one that is steady."""
    counts, slots = trial.counts, trial.grid.slots
    givers = [plane for plane, count in enumerate(counts) if count > 1]
    pairs = [pair for pair in product(_takers(wish, trial), givers) if pair[0] != pair[1]]
    for taker, giver in sorted(pairs, key=lambda x: (counts[x[1]] == slots, abs(x[0] - x[1]))):
        yield replace(trial, counts=_with(_with(counts, taker, +1), giver, -1))
