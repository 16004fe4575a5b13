"""From the colours of phones and cameras, wide or of high dynamic range, to sRGB's light.

Transfer functions and primaries go by their numbers in ITU-T H.273, as in video and HEIC files.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..light.curves import Floats, srgb_to_light

LINEAR, SRGB, PQ, HLG = 8, 13, 16, 18
BT2020, DISPLAY_P3 = 9, 12
WHITE_NITS = 203  # what HDR gives a sheet of paper, by ITU-R BT.2408
HLG_PEAK_NITS, HLG_GAMMA = 1000, 1.2
KNEE = 0.7  # of white: brighter light is compressed, so that highlights keep some detail

# The chromaticities of red, green and blue. White is D65 in all.
_SRGB_PRIMARIES = (0.64, 0.33), (0.3, 0.6), (0.15, 0.06)
_PRIMARIES = {
    BT2020: ((0.708, 0.292), (0.17, 0.797), (0.131, 0.046)),
    DISPLAY_P3: ((0.68, 0.32), (0.265, 0.69), (0.15, 0.06)),
}


def _to_xyz(primaries: tuple[tuple[float, float], ...]) -> Floats:
    columns = np.array([[x / y, 1, (1 - x - y) / y] for x, y in (*primaries, (0.3127, 0.329))]).T
    return np.asarray(columns[:, :3] * np.linalg.solve(columns[:, :3], columns[:, 3]))


def _hlg_scene_light(signal: Floats) -> Floats:
    """By ITU-R BT.2100, from 0 to 1."""
    bright = (np.exp((signal - 0.55991073) / 0.17883277) + 0.28466892) / 12
    return np.where(signal <= 0.5, signal**2 / 3, bright)


def _pq_nits(signal: Floats) -> Floats:
    root = signal ** (32 / 2523)
    share = (root - 107 / 128).clip(min=0) / (2413 / 128 - 2392 / 128 * root)
    return np.asarray(10_000 * share ** (8192 / 1305))


_CURVES: dict[int, Callable[[Floats], Floats]] = {
    HLG: _hlg_scene_light,
    PQ: _pq_nits,
    LINEAR: np.copy,
}


@dataclass(frozen=True)
class ColorSpace:
    """Any transfer function or primaries that are not named here count as sRGB's."""

    transfer: int = SRGB
    primaries: int = 1

    @cached_property
    def light(self) -> list[float]:
        """The light of each 8-bit code, in which a picture is scaled."""
        return list(_CURVES.get(self.transfer, srgb_to_light)(np.arange(256) / 255).tolist())

    def to_srgb_light(self, light: Floats) -> Floats:
        """From such light, as [y, x, RGB]."""
        to_xyz = _to_xyz(_PRIMARIES.get(self.primaries, _SRGB_PRIMARIES))
        if self.transfer == HLG:
            luminance = (light @ to_xyz[1]).clip(min=0)[..., None]
            light = HLG_PEAK_NITS * luminance ** (HLG_GAMMA - 1) * light
        if self.primaries in _PRIMARIES:
            light = light @ np.linalg.solve(_to_xyz(_SRGB_PRIMARIES), to_xyz).T
        if self.transfer not in (HLG, PQ):
            return light
        # All three colours are scaled alike, which keeps the hue.
        light = light / WHITE_NITS
        peak = light.max(axis=-1, keepdims=True).clip(min=KNEE)
        over = (peak - KNEE) / (1 - KNEE)
        return np.asarray(light * (KNEE + (1 - KNEE) * over / (1 + over)) / peak)
