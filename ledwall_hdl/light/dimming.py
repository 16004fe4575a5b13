"""Brightness, as the time that each pulse keeps."""

import numpy as np

from .curves import Ints
from .timetable import Timetable, lit_in

FULL_BRIGHTNESS = 255
DITHER_BITS = 4  # a pulse's fraction of a tick is spread over 2**4 refreshes


def cycle_refreshes(brightness: int) -> int:
    """The number of refreshes after which the light of a still picture repeats."""
    return 1 if brightness == FULL_BRIGHTNESS else 1 << DITHER_BITS


def fraction_bits(most_ticks: int) -> int:
    """The binary places of brightness / 255 that matter to so many ticks, in whole bytes."""
    return -(-(most_ticks.bit_length() + DITHER_BITS) // 8) * 8


def dimmed_lengths(timetable: Timetable, brightness: int) -> Ints:
    """The clocks of each [refresh, pulse], over `cycle_refreshes` refreshes.

    A pulse lasts from its dimmed start to its dimmed end, both counted in its plane's ticks and
    rounded down after adding a fraction that goes round with the refreshes.
    """
    lengths = timetable.pulses[:, 2]
    if brightness == FULL_BRIGHTNESS:
        return lengths[None]
    start, places = timetable.earlier, timetable.places
    end = start + lengths // timetable.tick
    fraction = (brightness << places) // FULL_BRIGHTNESS
    counts = [f"{x:0{DITHER_BITS}b}"[::-1] for x in range(cycle_refreshes(brightness))]
    dither = np.array([[int(x, 2)] for x in counts]) << places - DITHER_BITS
    first, last = (x * fraction + dither >> places for x in (start, end))
    return np.asarray((last - first) * timetable.tick)


def dimmed_time_on(timetable: Timetable, levels: Ints, brightness: int) -> Ints:
    """The clocks for which LEDs at `levels` are on, over `cycle_refreshes` refreshes."""
    if brightness == FULL_BRIGHTNESS:
        return levels * int(timetable.unit)
    row, _, _, plane = timetable.pulses.T
    clocks = dimmed_lengths(timetable, brightness).sum(axis=0)
    weights = np.bincount(plane[row == 0], clocks[row == 0]).astype(np.int64)
    if timetable.compare:
        return np.asarray(np.append(0, weights.cumsum())[levels])
    return np.asarray(lit_in(levels, np.arange(len(weights))) @ weights)
