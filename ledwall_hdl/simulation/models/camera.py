"""What a camera with a rolling shutter records of a wall."""

from collections.abc import Sequence

import numpy as np

from ...light.curves import Floats, Ints
from .light import Light

READOUT_SECONDS = 1 / 30  # for the sensor to pass from the wall's top to its bottom


def expose(
    light: Light,
    start: int,
    period: int,
    clock_hz: float,
    shutter: float,
    lines: int,
    band: tuple[float, float] = (0, 1),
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


def unevenness(
    light: Light, leds: Ints, start: int, period: int, exposures: Sequence[int]
) -> Floats:
    """For each [exposure, one of `leds`]: the deviation of what is recorded, over its mean.

    Both are over all moments at which the exposure may start. `leds` are sorted, and all give
    some light, which must repeat with `period` from clock `start`.
    """
    led, on, off = light.within(start, start + period, leds)
    led, on, off = np.searchsorted(leds, led), on - start, off - start
    whole, origin = np.bincount(led, off - on), 2 * period * np.arange(len(leds))
    # The LEDs lie end to end on one axis of time, with two periods of each.
    edges = np.stack([on, off], axis=1) + origin[led, None]
    edges = np.concatenate([edges, edges + period])
    edges = edges[edges[:, 0].argsort()]
    so_far = np.diff(edges, prepend=edges[:, :1]).cumsum()

    found = np.zeros((len(exposures), len(leds)))
    for number, exposure in enumerate(exposures):
        # Between two moments at which one of its ends meets an edge, the record changes evenly.
        rest = exposure % period
        bends = [origin[led] + (x - late) % period for x in (on, off) for late in (0, rest)]
        opens = np.sort(np.concatenate([*bends, origin, origin + period]))
        owner = (opens // (2 * period)).astype(np.int64)
        first, last = (np.interp(x, edges.ravel(), so_far) for x in (opens, opens + rest))
        excess = last - first - whole[owner] * rest / period
        squares = (excess[:-1] ** 2 + excess[:-1] * excess[1:] + excess[1:] ** 2) / 3
        lasting = np.diff(opens) * (np.diff(owner) == 0)
        variance = np.bincount(owner[:-1], squares * lasting) / period
        found[number] = np.sqrt(variance) / (whole * exposure / period)
    return found
