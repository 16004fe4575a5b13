"""Models of a panel's row drivers. They see only the pins A to E."""

from dataclasses import dataclass

import numpy as np

from ...light.curves import Ints
from ..trace import Trace
from .breach import distance, forbid, under

NO_ROW, MANY_ROWS = -1, -2
SETUP_HOLD_NS = 5
A, B, C = range(3)

# The data pin, and the enable pin, of the drivers that are shift registers clocked by A.
_SHIFTED = {"ab-shift": (B, None), "ac-shift": (C, None), "sm5266": (B, C), "abc-step": (C, B)}


def _the_one(lines: int) -> int:
    """The number of the only bit that is set."""
    return MANY_ROWS if lines & (lines - 1) else lines.bit_length() - 1


@dataclass(frozen=True)
class RowDrivers:
    """The drivers of `rows` rows. A shift register powers up with every row selected."""

    rows: int
    kind: str = "binary"  # a wall file's name for the row addressing
    period_ns: float = 0  # the least for the clock of a shift register

    def selected(self, trace: Trace, clocks: Ints, clock_ns: float, since: int = 0) -> Ints:
        """The row at each of `clocks`, or `NO_ROW` or `MANY_ROWS`, with power from `since`."""
        pins = trace.sample("hub75_addr", clocks)
        if self.kind == "binary":
            return pins
        if self.kind == "direct":
            return np.array([_the_one(~lines & 0b1111) for lines in range(32)])[pins]

        rises, tokens = self._shifted(trace, clock_ns, since)
        stages = 8 if self.kind == "sm5266" else self.rows
        late = self.kind == "ab-shift"  # its outputs follow one clock behind
        register, rows = -1, [_the_one((1 << stages) - 1)]
        for token in tokens.tolist():
            register = (register << 1 | token) & ((2 << stages) - 1)
            rows.append(_the_one(register >> late & ((1 << stages) - 1)))
        row = np.array(rows)[np.searchsorted(rises, clocks, side="right")]
        if self.kind == "sm5266":
            row = np.where(row < 0, row, row + (pins & 0b11000))
        enable = _SHIFTED[self.kind][1]
        return row if enable is None else np.where(pins >> enable & 1, NO_ROW, row)

    def _shifted(self, trace: Trace, clock_ns: float, since: int) -> tuple[Ints, Ints]:
        """The clocks at which the register shifts, and whether a token enters at each."""
        data_pin, enable = _SHIFTED[self.kind]
        edges = trace.edges("hub75_addr", A)
        rises = edges[::2][edges[::2] > since]
        edges = edges[edges > since]
        fast = under(np.diff(edges), clock_ns, self.period_ns / 2)
        forbid(edges[1:][fast], "the row clock is too fast")
        # Sources differ on which edge the SM5266 takes.
        taking = edges if self.kind == "sm5266" else rises
        for pin in (data_pin, enable):
            if pin is not None:
                moves = trace.edges("hub75_addr", pin)
                near = under(distance(moves, taking), clock_ns, SETUP_HOLD_NS)
                forbid(moves[near], "row data moves on an edge of the row clock")
        pins = trace.sample("hub75_addr", rises)
        if enable is not None:
            forbid(rises[pins >> enable & 1 == 0], "the row clock runs without its enable")
        return rises, (pins >> data_pin & 1) ^ (self.kind == "ab-shift")
