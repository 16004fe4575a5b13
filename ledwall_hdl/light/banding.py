"""Banding: how much the light that a camera records depends on when its exposure starts.

Take the light that one LED gives in an exposure, over all moments at which that may start, and
divide its standard deviation by its mean. The banding is the average of that over codes 32 to 255.
"""

from collections.abc import Sequence
from math import gcd

import numpy as np

from .curves import Floats, Ints
from .dimming import FULL_BRIGHTNESS, dimmed_lengths
from .timetable import Timetable, lit_in

FIRST_CODE = 32
MAX_PULSES = 8_000  # of a longer timetable, only some rows are taken


def banding(
    timetable: Timetable,
    curves: Ints,
    exposures: Sequence[int],
    brightness: int = FULL_BRIGHTNESS,
    max_pulses: int = MAX_PULSES,
) -> Floats:
    """At each of `exposures`, in clocks, for LEDs whose 256 levels are the rows of `curves`.

    It is also the average over the wall's rows. Codes that give no light are left out.
    """
    levels = curves[..., FIRST_CODE:].ravel()
    if timetable.compare or timetable.by_row.shape[1] > MAX_PULSES:
        brightness = FULL_BRIGHTNESS  # so many slots, all dimmed alike, make next to no difference
    timetable = timetable.merged(levels)
    lengths = dimmed_lengths(timetable, brightness)
    _, start, _, select = timetable.pulses.T
    selects, kind = np.unique(select, return_inverse=True)
    by_row = timetable.by_row
    by_row = by_row[_some(len(by_row), max_pulses // (len(lengths) * by_row.shape[1]))]

    # Each row's pulses over all the refreshes after which its light repeats, as [row, pulse].
    start = np.hstack([start[by_row] + n * timetable.period for n in range(len(lengths))])
    length, kind = np.hstack([*lengths[:, by_row]]), np.tile(kind[by_row], len(lengths))
    cycle = len(lengths) * timetable.period
    lit = lit_in(levels, selects, compare=timetable.compare).astype(np.float64)
    shares = lit @ np.bincount(kind[0], length[0], len(selects)) / cycle
    lit, shares = lit[shares > 0], shares[shares > 0]
    found = np.zeros(len(exposures))
    for number, exposure in enumerate(exposures if len(lit) else ()):
        together = covariance(start, length, kind, cycle, exposure)
        variance = (lit @ together * lit).sum(axis=-1).clip(min=0)
        found[number] = (np.sqrt(variance) / (shares * exposure)).mean()
    return found


def _some(rows: int, most: int) -> Ints:
    """At most so many rows, in a stride that keeps in step with no pattern that divides them."""
    stride = next(x for x in range(max(round(0.382 * rows), 1), rows + 2) if gcd(x, rows) == 1)
    return np.arange(min(rows, max(most, 1))) * stride % rows


def covariance(start: Ints, length: Ints | Floats, kind: Ints, cycle: int, exposure: int) -> Floats:
    """Of the light of each two kinds of pulse in an exposure, as [row, kind, kind].

    That light changes in straight lines, which bend where either end of the exposure meets
    either end of a pulse. So the integrals over all starts are exact sums over those moments.
    """
    end = start + length
    moments = np.hstack([start - exposure, end - exposure, start, end]) % cycle
    order = np.argsort(moments, axis=1, kind="stable")
    moments = np.take_along_axis(moments, order, axis=1)
    lasting = np.diff(moments, axis=1, append=moments[:, :1] + cycle)[:, None].astype(np.float64)

    slope = np.zeros((len(start), kind.max() + 1, moments.shape[1]))
    which, pulse = np.divmod(order, start.shape[1])
    bends = np.array([1, -1, -1, 1])[which]
    np.put_along_axis(slope, np.take_along_axis(kind, pulse, 1)[:, None], bends[:, None], axis=1)
    slope = slope.cumsum(axis=-1)
    slope -= slope @ lasting.mT / cycle  # the light is back where it was after a cycle
    rise = slope * lasting
    middle = rise.cumsum(axis=-1) - rise / 2
    middle -= middle @ lasting.mT / cycle
    return np.asarray(((middle * lasting) @ middle.mT + (rise * lasting) @ rise.mT / 12) / cycle)
