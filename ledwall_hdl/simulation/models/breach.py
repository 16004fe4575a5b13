"""How the models refuse pins, and the measures that their rules share."""

import numpy as np
from numpy.typing import NDArray

from ...errors import LedwallError
from ...light.curves import Ints

LONG_AGO = -(1 << 40)
_ROUNDING = 1e-6


class ProtocolBreach(LedwallError):
    """The pins did something that real chips would not forgive."""

    def __init__(self, rule: str, clock: int) -> None:
        super().__init__(rule, clock)
        self.rule, self.clock = rule, clock

    def __str__(self) -> str:
        return f"the model of the chips refuses the pins at clock {self.clock}: {self.rule}."


def forbid(clocks: Ints, what: str) -> None:
    if len(clocks):
        raise ProtocolBreach(what, int(clocks.min()))


def under(clocks: Ints, clock_ns: float, limit_ns: float) -> NDArray[np.bool_]:
    return clocks * clock_ns < limit_ns - _ROUNDING


def distance(clocks: Ints, others: Ints) -> Ints:
    """From each of `clocks` to the nearest of the sorted `others`."""
    padded = np.concatenate([[LONG_AGO], others, [-LONG_AGO]])
    after = np.searchsorted(padded, clocks)
    return np.asarray(np.minimum(padded[after] - clocks, clocks - padded[after - 1]))
