"""How the models refuse pins, and the measures that their rules share."""

from collections.abc import Sequence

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


class Rules:
    """Keeps the first breach of each rule from clock `since` on, in place of raising it.

    Some controllers that are known to work break the rules that are `lenient`.
    """

    def __init__(self, since: int = 0) -> None:
        self._since = since
        self._first: dict[str, int] = {}
        self.lenient: set[str] = set()

    def forbid(self, clocks: Ints | Sequence[int], what: str, *, lenient: bool = False) -> None:
        clocks = np.asarray(clocks)
        if len(clocks := clocks[clocks >= self._since]):
            self._first[what] = min(int(clocks.min()), self._first.get(what, -LONG_AGO))
            self.lenient |= {what} if lenient else set()

    @property
    def breaches(self) -> list[ProtocolBreach]:
        """In order of time."""
        return sorted((ProtocolBreach(*x) for x in self._first.items()), key=lambda x: x.clock)

    def enforce(self) -> None:
        if self._first:
            raise self.breaches[0]


def under(clocks: Ints, clock_ns: float, limit_ns: float) -> NDArray[np.bool_]:
    return clocks * clock_ns < limit_ns - _ROUNDING


def distance(clocks: Ints, others: Ints) -> Ints:
    """From each of `clocks` to the nearest of the sorted `others`."""
    padded = np.concatenate([[LONG_AGO], others, [-LONG_AGO]])
    after = np.searchsorted(padded, clocks)
    return np.asarray(np.minimum(padded[after] - clocks, clocks - padded[after - 1]))
