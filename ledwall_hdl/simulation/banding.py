"""The banding of a picture's greys, from the light at the pins."""

from typing import Any

import numpy as np

from ..light.banding import FIRST_CODE
from ..light.curves import Codes, Ints
from ..wall.camera import shutter_name
from ..wall.plan.clocks import exposure_clocks
from .measure import Measurement
from .models.camera import unevenness

MAX_PULSES = 30_000  # of a picture with more, only some LEDs of each grey are taken


def all_greys(width: int, height: int) -> Codes:
    """A picture of the codes that banding is taken over, in turn, as often as they fit."""
    codes = np.resize(np.arange(FIRST_CODE, 256, dtype=np.uint8), (height, width))
    return codes[..., None].repeat(3, axis=-1)


def measured_banding(found: Measurement, picture: Codes, shutter: float | None) -> dict[str, Any]:
    """`banding` at the usual shutters and at `shutter`.

    The picture has `banding_codes` of the 224 codes. For one that it lacks, the nearest stands in.
    """
    plan = found.plan
    shutters = [*plan.usual_shutters, *filter(None, [shutter])]
    wanted, levels = plan.led_curves[:, FIRST_CODE:], plan.led_levels(picture).ravel()
    leds = np.flatnonzero(np.isin(levels, wanted) & (found.time_on.ravel() > 0))
    if not len(leds):
        return {}
    shown, grey = np.unique(levels[leds], return_inverse=True)
    pulses = found.cycle // plan.timetable.period * len(plan.timetable.pulses)
    if (
        plan.timetable.compare and found.cycle == plan.timetable.period
    ):  # its slots join into one pulse
        pulses = 1
    most = MAX_PULSES * plan.rows // (pulses * len(shown))
    taken = _some_of_each(grey, max(most, 1))

    exposures = [exposure_clocks(plan.wall.timing, x) for x in shutters]
    each = unevenness(found.light, leds[taken], found.start, found.cycle, exposures)
    nearest = np.searchsorted((shown[:-1] + shown[1:]) / 2, wanted[wanted > 0])
    weights = np.bincount(nearest, minlength=len(shown)) / np.bincount(grey[taken]) / len(nearest)
    banding = (each @ weights[grey[taken]]).tolist()
    return {
        "banding": dict(zip(map(shutter_name, shutters), banding, strict=True)),
        "banding_codes": int(np.isin(wanted, [0, *shown]).all(axis=0).sum()),
    }


def _some_of_each(group: Ints, most: int) -> Ints:
    """The indices of at most so many members of each group, which are spread over the picture."""
    scattered = np.lexsort([np.arange(len(group)) * 0.6180339887 % 1, group])
    sorted_groups = group[scattered]
    nth = np.arange(len(group)) - np.searchsorted(sorted_groups, sorted_groups)
    return np.sort(scattered[nth < most])
