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
    latch_width: int = 0  # the last bits of a line for which LAT is high; with 0 it follows them
    row_clocks: int = 0  # to shift a new row's address in

    @property
    def line_clocks(self) -> int:
        """The time to shift one line in."""
        return self.columns * self.shift_clocks

    def dark_clocks(self, new_row: bool = True) -> int:
        """The least time between two pulses.

        One shift period lets the LEDs go out. Then the row changes and the line is latched;
        light returns a period after the latch, or when the row and its blanking allow.
        """
        latch = (max(self.latch_width, 1) + 1) * self.shift_clocks
        return self.shift_clocks + max(new_row * self.row_clocks + self.blanking_clocks, latch)

    @property
    def shortest_step_clocks(self) -> int:
        return self.line_clocks + self.shift_clocks

    def step_clocks(self, span: int, new_row: bool) -> int:
        """From the latch that starts a pulse of 2**span units to the next latch.

        The next line is shifted while this one is lit, so the slower of the two counts.
        """
        lit = self.dark_clocks(new_row) + (self.unit_clocks << span)
        return max(self.shortest_step_clocks, lit)

    def rest_clocks(self, span: int, new_row: bool) -> int:
        """The pause after a line, such that the next is in just as this one's pulse ends."""
        return self.step_clocks(span, new_row) - self.line_clocks


@dataclass(frozen=True)
class Piece:
    """One pulse of bit plane `plane`, 2**span units long."""

    plane: int
    span: int


@dataclass(frozen=True)
class SplitPlanes:
    """A refresh of as many scans as there are `subframes`.

    In scan s, row r shows the pieces of subframe (s + r) mod their number. Starting each
    row at another subframe evens out the scans, though the subframes differ in length. Every
    scan visits every row once, in ascending order, as a row register that only steps needs.

    A refresh begins with `dark_lines` lines that light nothing, for commands to the chips.
    """

    timing: LineTiming
    rows: int
    subframes: tuple[tuple[Piece, ...], ...]
    dark_lines: int = 0

    @property
    def longest_span(self) -> int:
        return max(piece.span for subframe in self.subframes for piece in subframe)

    def steps(self) -> Iterator[tuple[int, Piece, bool]]:
        """Each (row, piece, whether it is the first on that row) of one refresh, in order."""
        for scan in range(len(self.subframes)):
            for row in range(self.rows):
                for index, piece in enumerate(self.subframes[(scan + row) % len(self.subframes)]):
                    yield row, piece, index == 0

    def timetable(self) -> Timetable:
        timing, pulses = self.timing, []
        clock = self.dark_lines * timing.shortest_step_clocks
        for row, piece, new_row in self.steps():
            start = clock + timing.dark_clocks(new_row) - timing.dark_clocks(False)
            pulses.append((row, start, timing.unit_clocks << piece.span, piece.plane))
            clock += timing.step_clocks(piece.span, new_row)
        return Timetable(clock, timing.unit_clocks, np.array(pulses, dtype=np.int64))


def split_planes(
    timing: LineTiming, rows: int, depth: int, subframes: int, dark_lines: int = 0
) -> SplitPlanes:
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
        return sum(timing.step_clocks(piece.span, new_row=False) for piece in subframe)

    table: list[list[Piece]] = [[] for _ in range(1 << cuts(depth - 1))]
    for plane in reversed(range(depth)):
        stride = len(table) >> cuts(plane)
        loads = [max(map(clocks, table[offset::stride])) for offset in range(stride)]
        for subframe in table[loads.index(min(loads)) :: stride]:
            subframe.append(Piece(plane, plane - cuts(plane)))
    return SplitPlanes(timing, rows, tuple(map(tuple, table)), dark_lines)
