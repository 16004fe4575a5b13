"""The split-plane schedule: long bit planes cut into pieces and spread over the refresh."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .timetable import Timetable


@dataclass(frozen=True)
class LineTiming:
    """The times, in core clocks, that a multiplexed panel's schedule is made from."""

    columns: int  # bits shifted for each latch
    shift_clocks: int  # one period of the shift clock
    unit_clocks: int  # the pulse of the lowest plane
    blanking_clocks: int  # from a change of row to the next light

    @property
    def line_clocks(self) -> int:
        """The time to shift one line in."""
        return self.columns * self.shift_clocks

    @property
    def dark_clocks(self) -> int:
        """The least time between two pulses.

        One shift period lets the LEDs go out. Then the row changes and the latch is
        pulsed for a period; light returns a period after that, or when blanking allows.
        """
        return self.shift_clocks + max(self.blanking_clocks, 2 * self.shift_clocks)

    def step_clocks(self, span: int) -> int:
        """From the latch that starts a pulse of 2**span units to the next latch.

        The next line is shifted while this one is lit, so the slower of the two counts.
        """
        return max(
            self.line_clocks + self.shift_clocks, self.dark_clocks + (self.unit_clocks << span)
        )

    def rest_clocks(self, span: int) -> int:
        """The pause after a line, such that the next is in just as this one's pulse ends."""
        return self.step_clocks(span) - self.line_clocks


@dataclass(frozen=True)
class Piece:
    """One pulse of bit plane `plane`, 2**span units long."""

    plane: int
    span: int


@dataclass(frozen=True)
class SplitPlanes:
    """A refresh of as many scans as there are `subframes`.

    In scan s, row r shows the pieces of subframe (s + r) mod their number. Starting each
    row at another subframe evens out the scans, though the subframes differ in length.
    """

    timing: LineTiming
    rows: int
    subframes: tuple[tuple[Piece, ...], ...]

    @property
    def longest_span(self) -> int:
        return max(piece.span for subframe in self.subframes for piece in subframe)

    def steps(self) -> Iterator[tuple[int, Piece]]:
        """Each (row, piece) of one refresh, in order."""
        for scan in range(len(self.subframes)):
            for row in range(self.rows):
                for piece in self.subframes[(scan + row) % len(self.subframes)]:
                    yield row, piece

    def timetable(self) -> Timetable:
        pulses = []
        clock = 0
        for row, piece in self.steps():
            pulses.append((row, clock, self.timing.unit_clocks << piece.span, piece.plane))
            clock += self.timing.step_clocks(piece.span)
        return Timetable(clock, self.timing.unit_clocks, np.array(pulses, dtype=np.int64))


def split_planes(timing: LineTiming, rows: int, depth: int, subframes: int) -> SplitPlanes:
    """Spread `depth` planes over at most `subframes` scans, a power of two.

    No plane is cut into pieces shorter than a line's shift time: the panel would only wait
    in the dark for the next line. If that leaves the top plane fewer pieces than
    `subframes`, more scans would gain nothing, and the schedule has that many.
    """
    if subframes < 1 or subframes & (subframes - 1):
        raise ValueError(f"subframes must be a power of two, not {subframes!r}")
    shortest_span = (-(-timing.line_clocks // timing.unit_clocks) - 1).bit_length()

    def cuts(plane: int) -> int:
        return min(max(plane - shortest_span, 0), subframes.bit_length() - 1)

    def clocks(subframe: list[Piece]) -> int:
        return sum(timing.step_clocks(piece.span) for piece in subframe)

    table: list[list[Piece]] = [[] for _ in range(1 << cuts(depth - 1))]
    for plane in reversed(range(depth)):
        stride = len(table) >> cuts(plane)
        loads = [max(map(clocks, table[offset::stride])) for offset in range(stride)]
        for subframe in table[loads.index(min(loads)) :: stride]:
            subframe.append(Piece(plane, plane - cuts(plane)))
    return SplitPlanes(timing, rows, tuple(map(tuple, table)))
