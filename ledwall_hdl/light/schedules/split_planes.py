"""The split-plane schedule: long bit planes cut into pieces and spread over the refresh."""

from .line_timing import LineTiming
from .schedule import Piece, Schedule, short_first


def split_planes(
    timing: LineTiming, rows: int, depth: int, subframes: int, dark_lines: int = 0, unit: int = 0
) -> Schedule:
    """Spread `depth` planes over at most `subframes` scans, a power of two.

    No plane is cut into pieces shorter than a line's shift time: the panel would only wait
    in the dark for the next line. If that leaves the top plane fewer pieces than
    `subframes`, more scans would gain nothing, and the schedule has that many.

    Level 1 is lit for `unit` clocks, by default the fewest that are allowed.
    """
    if subframes < 1 or subframes & (subframes - 1):
        raise ValueError(f"subframes must be a power of two, not {subframes!r}")
    unit = unit or timing.pulse_clocks
    longest_whole = (-(-timing.line_clocks // unit) - 1).bit_length()

    def cuts(plane: int) -> int:
        return min(max(plane - longest_whole, 0), subframes.bit_length() - 1)

    def clocks(subframe: list[Piece]) -> int:
        return sum(timing.step_clocks(piece.ticks * unit) for piece in subframe)

    table: list[list[Piece]] = [[] for _ in range(1 << cuts(depth - 1))]
    for plane in reversed(range(depth)):
        stride = len(table) >> cuts(plane)
        loads = [max(map(clocks, table[offset::stride])) for offset in range(stride)]
        for subframe in table[loads.index(min(loads)) :: stride]:
            subframe.append(Piece(plane, 1 << plane - cuts(plane)))
    ordered = tuple(short_first(timing, subframe) for subframe in table)
    return Schedule(timing, rows, ordered, unit, unit, dark_lines)
