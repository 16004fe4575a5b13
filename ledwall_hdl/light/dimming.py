"""Brightness, as the time that each bit plane keeps."""

import numpy as np

from .curves import Ints
from .timetable import Timetable

FULL_BRIGHTNESS = 255
DITHER_BITS = 4  # a pulse's fraction of a unit is spread over 2**4 refreshes


def cycle_refreshes(brightness: int) -> int:
    """The number of refreshes after which the light of a still picture repeats."""
    return 1 if brightness == FULL_BRIGHTNESS else 1 << DITHER_BITS


def dimmed_time_on(timetable: Timetable, levels: Ints, brightness: int) -> Ints:
    """The clocks for which LEDs at `levels` are on, over `cycle_refreshes` refreshes.

    Over that time, each pulse adds up to its share of brightness, rounded down to units.
    """
    if brightness == FULL_BRIGHTNESS:
        return levels * timetable.unit
    _, _, length, plane = timetable.pulses[timetable.pulses[:, 0] == 0].T
    units = (length // timetable.unit << DITHER_BITS) * brightness // FULL_BRIGHTNESS
    weights = np.bincount(plane, units).astype(np.int64) * timetable.unit
    return np.asarray((levels[..., None] >> np.arange(len(weights)) & 1) @ weights)
