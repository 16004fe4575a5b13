"""The pattern by which a panel's pulse loss is read off its face.

A patch of the darkest grey has the shortest pulses, so it loses the most. Beside it is a patch with
a few brighter dots, which lose little. Each band has so many dots that its two patches are equally
bright if the chips swallow the nanoseconds that it is marked with.
"""

import numpy as np

from ...errors import LedwallError
from ...light.curves import Codes
from ...light.dimming import dimmed_lengths
from ...light.lettering import lettered, stamp
from ...light.test_card import DARK_RAMP, DARK_RAMP_SHIFT, GREEN, RAMP, Card
from ..plan import Plan

MIN_SIZE, MAX_SIZE = (14, 32), 64  # lines and columns
BAND_LINES = 7
# The losses that are tried beyond the file's own, in shortest pulses, as far as there is room.
TRIED = 0, 1 / 4, 1 / 2, -1 / 4, 3 / 4, -1 / 2
_DOT, _FAINT = RAMP | GREEN, DARK_RAMP | GREEN


def pulse_loss_card(plan: Plan) -> Card:
    """It is drawn in green, to which the eye is keenest, on the first panel."""
    assert plan.schedule is not None
    wall, tile, clock_ns = plan.wall, plan.wall.cabling.shown[0], 1e9 / plan.clock_hz
    inks = np.zeros((wall.height, wall.width), dtype=np.uint8)
    area = inks[tile.area][:MAX_SIZE, :MAX_SIZE]
    if len(area) < MIN_SIZE[0] or area.shape[1] < MIN_SIZE[1]:
        raise LedwallError(
            f"the pulse-loss pattern needs a panel of {MIN_SIZE[1]}x{MIN_SIZE[0]} or more."
        )
    levels = plan.tints.curve_of(tile)[1]
    faint = int(np.argmax(levels > 0))
    dot = min(faint << DARK_RAMP_SHIFT, 255)

    made_up = plan.schedule.timing.loss_clocks
    further = [x * plan.schedule.tick for x in TRIED if made_up + x * plan.schedule.tick >= 0]
    further = sorted(further[: len(area) // BAND_LINES])
    faints, dots = ([_light(plan, levels[code], x) for x in further] for code in (faint, dot))
    if min(dots) <= 0 or faints[-1] / dots[-1] > 0.9 * faints[0] / dots[0]:
        raise LedwallError(
            "this wall's darkest grey has no pulse so short that a loss would show. For the "
            'pulse-loss pattern, set [picture] depth = 12, curve = "srgb" and brightness = 255.'
        )
    labels = [lettered(f"{(made_up + x) * clock_ns:.0f}") for x in further]
    left = max(label.shape[1] for label in labels) + 2
    for number, band in enumerate(np.array_split(area, len(further))):
        stamp(band[:-1, :left], labels[number], _DOT, 1)
        solid, dotted = np.array_split(band[:-1, left:], 2, axis=1)
        solid[:] = _FAINT
        _sprinkle(dotted, faints[number] / dots[number])
    return Card(inks, np.full(wall.width, dot, dtype=np.uint8))


def _light(plan: Plan, level: int, loss: float) -> float:
    """Of an LED whose every pulse is `loss` clocks too short."""
    row, _, _, plane = plan.timetable.pulses.T
    lit = (row == 0) & (level >> plane & 1 == 1)
    lengths = dimmed_lengths(plan.timetable, plan.brightness)[:, lit]
    return float((lengths[lengths > 0] - loss).sum())


def _sprinkle(area: Codes, share: float) -> None:
    """The two steps are those of the R2 sequence, which spreads any number of dots evenly."""
    y, x = np.indices(area.shape)
    rank = ((0.5698403 * y + 0.7548777 * x) % 1).ravel().argsort().argsort()
    area[rank.reshape(area.shape) < round(share * area.size)] = _DOT
