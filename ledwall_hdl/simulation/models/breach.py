"""How the panel model refuses pins, and the measures that its rules share."""

import numpy as np
from numpy.typing import NDArray

from ...errors import LedwallError
from ...light.curves import Ints

LONG_AGO = -(1 << 40)
_ROUNDING = 1e-6


class ProtocolBreach(LedwallError):
    """The pins did something that a real panel would not forgive."""


def forbid(clocks: Ints, what: str) -> None:
    if len(clocks):
        raise ProtocolBreach(f"the panel model refuses the pins at clock {clocks.min()}: {what}.")


def under(clocks: Ints, clock_ns: float, limit_ns: float) -> NDArray[np.bool_]:
    return clocks * clock_ns < limit_ns - _ROUNDING


def distance(clocks: Ints, others: Ints) -> Ints:
    """From each of `clocks` to the nearest of the sorted `others`."""
    padded = np.concatenate([[LONG_AGO], others, [-LONG_AGO]])
    after = np.searchsorted(padded, clocks)
    return np.asarray(np.minimum(padded[after] - clocks, clocks - padded[after - 1]))
