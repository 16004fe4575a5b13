"""A panel's schedule as data: what the gateware plays, and the pulses that follow from it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..curves import Ints
from ..dimming import fraction_bits
from ..timetable import Timetable
from .line_timing import LineTiming


@dataclass(frozen=True)
class Piece:
    """One pulse of bit plane `plane`, `ticks` long, in a step that is `pad` clocks too long.

    Dimming carries its fractions over from the `earlier` ticks of the plane's other pieces.
    """

    plane: int
    ticks: int
    earlier: int = 0
    pad: int = 0


Subframe = tuple[Piece, ...]


@dataclass(frozen=True)
class Schedule:
    """A refresh of as many scans as there are `subframes`. Level 1 is lit for `unit` clocks.

    In scan s, row r shows the pieces of subframe s + r * `stride`, counted round. Starting each
    row at another subframe evens out the scans, though the subframes differ in length. Every
    scan visits every row once, in ascending order, as a row register that only steps needs.

    A refresh begins with `dark_lines` lines that light nothing, for commands to the chips. If
    there are `tails`, each scan ends with so many dark clocks. After the last come `spare` more,
    in which the next refresh may begin if it is told to.
    """

    timing: LineTiming
    rows: int
    subframes: tuple[Subframe, ...]
    unit: int
    tick: int  # in clocks: every pulse is a whole number of these, dimmed or not
    dark_lines: int = 0
    stride: int = 1
    tails: tuple[int, ...] = ()
    spare: int = 0
    # If above 0, pulses are always halved so often at least, and brightness counts 256ths.
    halvings: int = 0

    def steps(self) -> Iterator[tuple[Piece, int]]:
        """Each piece of each subframe, with the clocks from its latch to the next."""
        for subframe in self.subframes:
            for index, piece in enumerate(subframe):
                yield piece, self.step_clocks(piece, index == 0)

    @property
    def pulses(self) -> list[tuple[int, int]]:
        """Each different pair of a piece's `earlier` and `ticks`."""
        return sorted({(piece.earlier, piece.ticks) for piece, _ in self.steps()})

    @property
    def places(self) -> int:
        """The binary places of brightness / 255 that dimming takes."""
        return 8 if self.halvings else fraction_bits(int(self._table[1:3].sum(axis=0).max()))

    def step_clocks(self, piece: Piece, new_row: bool) -> int:
        return self.timing.step_clocks(piece.ticks * self.tick, new_row) + piece.pad

    @property
    def last_step_clocks(self) -> list[int]:
        """Of each scan, with its tail."""
        last = self._table[3, self._firsts[self._visits[:, -1] + 1] - 1]
        return list(map(int, last + np.array(self.tails or 0)))

    @property
    def lead_clocks(self) -> int:
        """The time that the dark lines take."""
        return self.dark_lines * self.timing.shortest_step_clocks

    @cached_property
    def _firsts(self) -> Ints:
        """Where each subframe begins among the `steps`, and where the last ends."""
        return np.cumsum([0, *map(len, self.subframes)])

    @cached_property
    def _table(self) -> Ints:
        """The `steps`, as columns of plane, ticks, earlier ticks and clocks."""
        return np.array([(x.plane, x.ticks, x.earlier, clocks) for x, clocks in self.steps()]).T

    @cached_property
    def _visits(self) -> Ints:
        """The subframe of each [scan, row]."""
        scans = np.arange(len(self.subframes))
        return (scans[:, None] + self.stride * np.arange(self.rows)) % len(scans)

    @property
    def visit_clocks(self) -> Ints:
        """The time that each subframe takes on one row."""
        return np.add.reduceat(self._table[3], self._firsts[:-1])

    @property
    def period(self) -> int:
        """The clocks of a refresh."""
        dark = self.lead_clocks + sum(self.tails) + self.spare
        return dark + self.rows * int(self.visit_clocks.sum())

    def timetable(self) -> Timetable:
        visits = self._visits.ravel()
        counts = np.diff(self._firsts)[visits]
        visit = np.repeat(np.arange(len(visits)), counts)
        index = np.arange(len(visit)) - (np.cumsum(counts) - counts)[visit]
        plane, ticks, earlier, clocks = self._table[:, self._firsts[visits][visit] + index]
        scan, row = np.divmod(visit, self.rows)
        start = self.lead_clocks + np.cumsum(clocks) - clocks
        start += (index == 0) * self.timing.row_change_clocks
        if self.tails:
            start += np.cumsum([0, *self.tails])[scan]
        pulses = np.stack([row, start, ticks * self.tick, plane], axis=1)
        return Timetable(self.period, self.unit, pulses, False, self.tick, earlier, self.places)

    def padded(self, period: int, spare: int = 0) -> "Schedule":
        """With dark time that makes a refresh `period` clocks, of which the last are `spare`.

        As far as the time goes, it makes the subframes equally long, and then the scans. Each
        row's pulses then come at even intervals, which is what a camera needs.
        """
        busy = self.visit_clocks
        slack, gap = period - self.period - spare, self.lead_clocks + spare
        if slack < 0:
            raise ValueError(f"the schedule needs {period - slack} clocks, not {period!r}")
        # Every scan needs a gap as long as the one between refreshes, or the next would be early.
        for_visits = max(slack - gap * (len(busy) - 1), 0) // self.rows
        if self.stride == 1:
            pads = _levelled(busy, for_visits, evenly=True)
        else:  # the rows of a scan all show subframes of one kind, whose lengths need not agree
            pads = np.full(len(busy), for_visits // len(busy))
        # All steps get as much as they can alike, and a subframe's last gets the rest.
        each = int((pads // np.diff(self._firsts)).min())
        subframes = tuple(
            (*(replace(x, pad=each) for x in others), replace(last, pad=pad - each * len(others)))
            for (*others, last), pad in zip(self.subframes, pads.tolist(), strict=True)
        )

        # Each scan begins as near to its even share of the period as those before it allow.
        scans = (busy + pads)[self._visits].sum(axis=1)
        scans[-1] += gap
        rounds = scans.reshape(-1, self.stride).sum(axis=1)
        tails = np.zeros((len(rounds), self.stride), np.int64)
        tails[:, -1] = _levelled(rounds, period - int(rounds.sum()))
        kept = tuple(tails.ravel().tolist()) if tails.any() else ()
        return replace(self, subframes=subframes, tails=kept, spare=spare)


def _levelled(heights: Ints, amount: int, *, evenly: bool = False) -> Ints:
    """Shares of `amount` that raise the lowest of `heights` to one level.

    The last few get one more than the others, unless it is done `evenly`, which leaves that over.
    """
    rising = np.sort(heights)
    level = int(((np.cumsum(rising) + amount) // np.arange(1, len(rising) + 1)).min())
    shares = (level - heights).clip(min=0)
    if not evenly and (left := amount - int(shares.sum())):
        shares[np.flatnonzero(heights <= level)[-left:]] += 1
    return shares


def short_first(timing: LineTiming, pieces: Sequence[Piece]) -> Subframe:
    """The pieces of a subframe, in an order that hides the change of row behind the shortest."""
    if not pieces or not timing.row_change_clocks:
        return tuple(pieces)
    first = min(reversed(range(len(pieces))), key=lambda index: pieces[index].ticks)
    return pieces[first], *pieces[:first], *pieces[first + 1 :]
