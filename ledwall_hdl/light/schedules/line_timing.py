"""How long each step of a multiplexed panel's schedule takes."""

from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from ..curves import Ints

Clocks = TypeVar("Clocks", int, Ints)


@dataclass(frozen=True)
class LineTiming:
    """The times, in core clocks, that a multiplexed panel's schedule is made from."""

    columns: int  # bits shifted for each latch
    shift_clocks: int  # one period of the shift clock
    pulse_clocks: int  # the shortest light pulse that is allowed
    blanking_clocks: int  # from a change of row to the next light
    latch_width: int = 0  # the last bits of a line for which LAT is high; with 0 it follows them
    row_clocks: int = 0  # to shift a new row's address in
    loss_clocks: int = 0  # what the chips swallow of each pulse, and OE is therefore longer by

    @property
    def line_clocks(self) -> int:
        """The time to shift one line in."""
        return self.columns * self.shift_clocks

    def dark_clocks(self, new_row: bool = True) -> int:
        """The least time between two pulses.

        One shift period lets the LEDs go out. Then the line is latched, and the row may change.
        Light returns a period after the latch, or when a new row and its blanking allow.
        """
        latch = (max(self.latch_width, 1) + 1) * self.shift_clocks
        return self.shift_clocks + max(new_row * (self.row_clocks + self.blanking_clocks), latch)

    @property
    def row_change_clocks(self) -> int:
        """How much later than any other the first pulse on a row comes."""
        return self.dark_clocks(True) - self.dark_clocks(False)

    @property
    def shortest_step_clocks(self) -> int:
        return self.line_clocks + self.shift_clocks

    def step_clocks(self, light: Clocks, new_row: bool = False) -> Clocks:
        """From the latch that starts `light` clocks of light to the next latch.

        The next line is shifted while this one is lit, so the slower of the two counts. A short
        pulse therefore has time to spare, in which a change of row costs nothing.
        """
        busy = self.dark_clocks(new_row) + self.loss_clocks + light
        if isinstance(busy, int):
            return max(self.shortest_step_clocks, busy)
        return np.maximum(self.shortest_step_clocks, busy)
