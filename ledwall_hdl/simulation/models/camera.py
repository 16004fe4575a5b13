"""What a camera with a rolling shutter records of a wall."""

from fractions import Fraction

import numpy as np

from ...errors import LedwallError
from ...light.curves import Floats, Ints
from .light import Light

READOUT_SECONDS = 1 / 30  # for the sensor to pass from the wall's top to its bottom
SHUTTER_RANGE = 1e-6, 30


def parse_shutter(text: str) -> float:
    """Seconds, from a time such as 1/1000 or 0.001."""
    try:
        number = text.strip().removesuffix("s")
        seconds = float(Fraction(number) if "/" in number else number)
    except (ValueError, ZeroDivisionError, OverflowError):
        seconds = 0
    if not SHUTTER_RANGE[0] <= seconds <= SHUTTER_RANGE[1]:
        raise LedwallError(
            f"--shutter is {text!r}; it must be seconds, from 1/1000000 to 30, such as 1/1000."
        )
    return seconds


def expose(
    light: Light,
    start: int,
    period: int,
    clock_hz: float,
    shutter: float,
    lines: int,
    band: tuple[int, int] = (0, 1),
) -> Floats:
    """The share of the exposure for which each LED is on, as [sensor line, y, x, LED].

    Each row of pixels covers `lines` lines of the sensor, and each line opens a little after
    the one above. The light must repeat with `period` from clock `start`. It is number
    `band[0]` of `band[1]` walls that fill the picture from top to bottom.
    """
    height, width, leds = light.shape
    exposure = max(round(shutter * clock_hz), 1)
    down = (band[0] + np.arange(height * lines) / (height * lines)) / band[1]
    opening = down * READOUT_SECONDS * clock_hz
    opens = opening.round().astype(np.int64).reshape(height, lines)
    shares = np.zeros((lines, height, width * leds))
    for y in range(height):
        row = light.row(y)
        whole = row.time_on(start, start + period)
        for line, clock in enumerate(opens[y].tolist()):
            on = [_since(row, whole, start, period, x) for x in (clock, clock + exposure)]
            shares[line, y] = (on[1] - on[0]).ravel() / exposure
    return shares.reshape(lines, height, width, leds)


def _since(light: Light, whole: Ints, start: int, period: int, clocks: int) -> Ints:
    """The time on in the first `clocks` of light that gives `whole` in each period."""
    periods, rest = divmod(clocks, period)
    return periods * whole + light.time_on(start, start + rest)
