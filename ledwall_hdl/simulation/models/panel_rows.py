"""Models of a panel's row drivers. They see only the pins A to E."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...light.curves import Ints
from ..trace import Trace
from .breach import distance, forbid, under

NO_ROW, MANY_ROWS = -1, -2
SETUP_HOLD_NS = 5
A, B, C = range(3)

# The data pin, and the enable pin, of the drivers that are shift registers clocked by A.
_SHIFTED = {"ab-shift": (B, None), "ac-shift": (C, None), "sm5266": (B, C), "abc-step": (C, B)}


@dataclass(frozen=True)
class RowDrivers:
    """The drivers of `rows` rows. A shift register powers up with every row selected."""

    rows: int
    kind: str = "binary"  # a wall file's name for the row addressing
    period_ns: float = 0  # the least for the clock of a shift register

    def selected(self, trace: Trace, clocks: Ints, clock_ns: float, since: int = 0) -> Ints:
        """The row at each of `clocks`, or `NO_ROW` or `MANY_ROWS`, with power from `since`."""
        lines = self.lines(trace, clocks, since)
        self.check(trace, clock_ns, since)
        return np.select(
            [lines.sum(axis=1) > 1, lines.any(axis=1)], [MANY_ROWS, lines.argmax(axis=1)], NO_ROW
        )

    def lines(self, trace: Trace, clocks: Ints, since: int = 0) -> NDArray[np.bool_]:
        """For each [clock, output], whether it is selected. There may be more outputs than rows."""
        pins = trace.sample("hub75_addr", clocks)[:, None]
        if self.kind == "binary":
            return np.asarray(pins == np.arange(32))
        if self.kind == "direct":
            return np.asarray(pins >> np.arange(4) & 1 == 0)

        (data_pin, enable), rises = _SHIFTED[self.kind], self._rises(trace, since)
        late = self.kind == "ab-shift"  # its token is low, and its outputs follow one clock behind
        tokens = (trace.sample("hub75_addr", rises) >> data_pin & 1) != late
        stages = np.arange(8 if self.kind == "sm5266" else self.rows)
        entered = np.searchsorted(rises, clocks, side="right")[:, None] - stages - late
        lines = np.concatenate([[True], tokens])[entered.clip(min=0)]
        if self.kind == "sm5266":
            lines = np.tile(lines, 4) & (pins >> 3 == np.arange(32) // 8)
        return np.asarray(lines if enable is None else lines & (pins >> enable & 1 == 0))

    @staticmethod
    def _rises(trace: Trace, since: int) -> Ints:
        rises = trace.edges("hub75_addr", A)[::2]
        return rises[rises > since]

    def check(self, trace: Trace, clock_ns: float, since: int) -> None:
        """Raise `ProtocolBreach` if a shift register's clock breaks a rule."""
        if self.kind not in _SHIFTED:
            return
        data_pin, enable = _SHIFTED[self.kind]
        edges, rises = trace.edges("hub75_addr", A), self._rises(trace, since)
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
        if enable is not None:
            pins = trace.sample("hub75_addr", rises)
            forbid(rises[pins >> enable & 1 == 0], "the row clock runs without its enable")
