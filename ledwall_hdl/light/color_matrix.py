"""Colour correction by a matrix in linear light, in the whole numbers that gateware uses."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from .curves import Codes, Ints, curve_levels, nearest_codes

DEPTH = 12  # the least that keeps all 256 sRGB codes distinct
FRACTION_BITS = 10


@dataclass(frozen=True, eq=False)
class ColorCorrection:
    """Codes become `levels`, are mixed by `weights`, and become `codes` again."""

    levels: Ints
    weights: Ints  # [colour out, colour in], in units of 2**-FRACTION_BITS
    codes: Codes

    @classmethod
    def of(cls, matrix: Sequence[Sequence[float]], curve: str | float) -> Self:
        weights = np.rint(np.array(matrix) * (1 << FRACTION_BITS)).astype(np.int64)
        codes = nearest_codes(np.arange(1 << DEPTH), curve, DEPTH)
        return cls(curve_levels(curve, DEPTH), weights, codes)

    def apply(self, picture: Codes) -> Codes:
        mixed = self.levels[picture] @ self.weights.T + (1 << FRACTION_BITS - 1) >> FRACTION_BITS
        return np.asarray(self.codes[mixed.clip(0, len(self.codes) - 1)])
