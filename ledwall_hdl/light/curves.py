"""Curves: from a picture's 8-bit code to a level of light, and back."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Codes = NDArray[np.uint8]

WEBER_CONTRAST = 100


def srgb_to_light(signal: Floats) -> Floats:
    """The sRGB transfer function of IEC 61966-2-1, on values from 0 to 1."""
    return np.where(signal <= 0.04045, signal / 12.92, ((signal + 0.055) / 1.055) ** 2.4)


def light_to_srgb(light: Floats) -> Codes:
    """The 8-bit sRGB codes of light from 0 to 1. Light outside that range is clipped."""
    light = light.clip(0, 1)
    signal = np.where(light <= 0.0031308, light * 12.92, 1.055 * light ** (1 / 2.4) - 0.055)
    return np.asarray(np.rint(signal * 255), dtype=np.uint8)


def _cie1931(signal: Floats) -> Floats:
    lightness = signal * 100
    return np.where(lightness <= 8, lightness * (3 / 29) ** 3, ((lightness + 16) / 116) ** 3)


def _weber(signal: Floats) -> Floats:
    # Codes 1 to 255 span the contrast in equal ratios. No ratio reaches black, so 0 is set.
    return np.where(signal > 0, WEBER_CONTRAST ** ((signal - 1) * 255 / 254), 0)


CURVES: dict[str, Callable[[Floats], Floats]] = {
    "linear": lambda signal: signal,
    "srgb": srgb_to_light,
    "cie1931": _cie1931,
    "weber": _weber,
}


def _ideal_levels(curve: str | float, depth: int) -> Floats:
    signal = np.arange(256) / 255
    if isinstance(curve, str) and curve not in CURVES:
        raise ValueError(f"curve must be a gamma or one of {', '.join(CURVES)}, not {curve!r}")
    light = CURVES[curve](signal) if isinstance(curve, str) else signal**curve
    return light * ((1 << depth) - 1)


def curve_levels(curve: str | float, depth: int, gain: float = 1) -> Ints:
    """The level of each of the 256 codes: `round(gain * curve(code / 255) * (2**depth - 1))`.

    `curve` is "linear", "srgb", "cie1931", "weber", or a number for a plain gamma.
    """
    return np.rint(gain * _ideal_levels(curve, depth)).astype(np.int64)


def nearest_codes(levels: Floats | Ints, curve: str | float, depth: int) -> Codes:
    """Pass levels back through the curve, each to the code whose ideal light is nearest."""
    ideal = _ideal_levels(curve, depth)
    return np.searchsorted((ideal[:-1] + ideal[1:]) / 2, levels).astype(np.uint8)
