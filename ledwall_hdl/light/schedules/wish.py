"""What a search for a schedule is asked for."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import ceil, floor, log2

import numpy as np

from ..banding import FIRST_CODE
from ..curves import Floats
from ..dimming import FULL_BRIGHTNESS
from ..timetable import lit_in
from .line_timing import LineTiming

# A further exposure counts for so little that it only decides between schedules that are as good.
TIE_WEIGHT = 1e-4
SAMPLE_CODES = 61


@dataclass(frozen=True)
class Wish:
    """The least mean banding at `exposures`, on `rows` rows that are lit for `min_lit` of the time.

    Times are in clocks. A refresh lasts one of `periods`, and its last `spare` clocks are idle.
    `curves` has the 256 levels of each kind of LED.

    A wall that is never above `max_brightness` needs only that share of `min_lit`.
    """

    timing: LineTiming
    rows: int
    planes: tuple[int, ...]  # the weight of each, in units
    dark_lines: int
    curves: tuple[tuple[int, ...], ...]
    exposures: tuple[int, ...]
    tie_exposure: int
    periods: Sequence[int]
    min_lit: float
    spare: int = 0
    max_brightness: int = FULL_BRIGHTNESS

    @property
    def judged(self) -> list[int]:
        """The exposures that count, each by its one of `weights`."""
        return [*self.exposures, self.tie_exposure]

    @property
    def weights(self) -> Floats:
        return np.array([1 / len(self.exposures)] * len(self.exposures) + [TIE_WEIGHT])

    @cached_property
    def lit(self) -> Floats:
        """For a sample of the codes that banding is taken over, the bit in each plane."""
        words = np.array(self.curves)[:, FIRST_CODE:].ravel()
        words = words[words > 0] if words.any() else words + 1
        words = words[np.linspace(0, len(words) - 1, SAMPLE_CODES).astype(np.int64)]
        return lit_in(words, np.arange(len(self.planes))).astype(np.float64)

    @cached_property
    def levels(self) -> Floats:
        """Of the same codes."""
        return np.asarray(self.lit @ np.array(self.planes))

    @property
    def full_units(self) -> int:
        """The light of a refresh on white."""
        return self.rows * sum(self.planes)

    @property
    def is_dimmed(self) -> bool:
        return self.max_brightness < FULL_BRIGHTNESS

    @property
    def needed_lit(self) -> float:
        return max(self.min_lit * self.max_brightness / FULL_BRIGHTNESS, 1e-9)

    def unit_for(self, period: int) -> int:
        """The shortest pulse of level 1 that gives enough light."""
        return max(
            ceil(round(self.needed_lit * period / self.full_units, 9)), self.timing.pulse_clocks
        )

    def halvings(self, unit: int, period: int) -> int:
        """How often such a schedule's pulses are halved at `max_brightness`.

        A wall may need less light than the shortest pulses give. Halving keeps its pieces whole
        ticks, where any other share would make each of them flutter.
        """
        excess = self.full_units * unit / period / self.needed_lit
        return min(max(floor(log2(excess)), 0), 8) * self.is_dimmed

    def dimmed_to(self, halvings: int, brightness: int) -> int:
        """The brightness that the pulses get, when the wall is asked for this one."""
        top = min(256 >> halvings, FULL_BRIGHTNESS)
        return ceil(min(brightness, self.max_brightness) * top / self.max_brightness)
