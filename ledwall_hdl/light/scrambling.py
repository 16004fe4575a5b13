"""The light of a chip that spreads each grey value over the passes of a frame.

No maker says which passes get the remainder of a value. It is assumed to be spread evenly, so a
sum over a frame is exact, and all else that follows from this file is an estimate.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil

import numpy as np

from .banding import covariance
from .curves import Floats, Ints


@dataclass(frozen=True)
class Scrambling:
    """In a frame of `period` clocks, a row is lit once in each of `passes` of `pass_clocks`.

    Each step of a grey value adds `step_clocks` of light.
    """

    period: int
    passes: int
    pass_clocks: int
    step_clocks: float

    def _pulses(self, values: Ints) -> tuple[Ints, Floats]:
        """The start of each pass's light, and its length for each [value, pass]."""
        passes = np.arange(self.passes + 1)
        steps = np.diff(values[:, None] * passes // self.passes)
        return passes[:-1] * self.pass_clocks, steps * self.step_clocks

    def longest_gap(self, values: Ints) -> int:
        """The longest time, in clocks, that an LED at any of these values stays dark."""
        longest = 0.0
        starts, lengths = self._pulses(np.unique(values))
        for length in lengths:
            if not len(lit := starts[length > 0]):
                return self.period
            longest = max(
                longest, max(np.diff(lit, append=lit[0] + self.period) - length[length > 0])
            )
        return ceil(longest)

    def banding(self, values: Ints, exposures: Sequence[int]) -> list[float]:
        """At each of `exposures`, in clocks: the average over those values that give light."""
        distinct, counts = np.unique(values[values > 0], return_counts=True)
        if not len(distinct):
            return [0.0] * len(exposures)
        starts, lengths = self._pulses(distinct)
        starts, kind = np.broadcast_to(starts, lengths.shape), np.zeros(lengths.shape, np.int64)
        found = []
        for exposure in exposures:
            variance = covariance(starts, lengths, kind, self.period, exposure).ravel().clip(min=0)
            mean = lengths.sum(axis=1) * exposure / self.period
            found.append(float(np.average(np.sqrt(variance) / mean, weights=counts)))
        return found
