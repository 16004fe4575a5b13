"""Draws measured light as a person would see the wall: round dots, dark gaps, a little glow."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from ..light.curves import Floats, light_to_srgb
from ..light.pixels import PixelGroup
from ..wall import Plan, Wall

SIDE_PIXELS = 768  # the preview's longer side, where the wall's size allows
DOT_RADIUS = 0.39  # of the pitch
GLOW = 0.08  # of a lit area's light that shows between its dots
UNLIT = 0.004  # an LED that is off is still a little lighter than the board


def _dots_across(group: PixelGroup) -> int:
    """Three LEDs share one package, and four have one each."""
    return 1 if len(group.colors) < 4 else 2


def _pitch(shape: tuple[int, ...], group: PixelGroup) -> int:
    return int(np.clip(round(SIDE_PIXELS / (max(shape[:2]) * _dots_across(group) + 2)), 4, 48))


def preview_lines(shape: tuple[int, ...], group: PixelGroup) -> int:
    """The number of the preview's lines that one row of pixels covers."""
    return _pitch(shape, group) * _dots_across(group)


def _dot_lines(light: Floats, group: PixelGroup, pitch: int) -> Floats:
    """The colour of each visible dot on each line of the preview, as [line, dot, RGB]."""
    across, (height, width, leds) = _dots_across(group), light.shape[-3:]
    lines = np.broadcast_to(light, (across * pitch, height, width, leds))
    if across == 1:
        return group.mix(lines).swapaxes(0, 1).reshape(-1, width, 3)
    quads = (lines[..., None] * group.emits).reshape(2, pitch, height, width, 2, 2, 3)
    halves = np.stack([quads[half, :, :, :, half] for half in range(2)])
    return halves.transpose(2, 0, 1, 3, 4, 5).reshape(-1, 2 * width, 3)


def covered(wall: Wall) -> NDArray[np.bool_]:
    """For each pixel, as [y, x], whether the wall has LEDs there."""
    module = wall.module
    found = np.full((module.height, module.width), wall.panel is None)
    for tile in module.cabling.shown if wall.panel else ():
        found[tile.area] = True
    return wall.in_each_window(found)


def draw_wall(plan: Plan, levels: Floats, wall: Wall | None = None) -> Image.Image:
    """The preview of levels that were measured on `wall`, by default the plan's."""
    wall = wall or plan.wall
    return draw_preview(levels / plan.full_level, wall.group, covered(wall))


def draw_preview(
    light: Floats, group: PixelGroup, leds: NDArray[np.bool_] | bool = True
) -> Image.Image:
    """`light` is each LED's share of full light, as [y, x, LED of the pixel].

    For a camera's picture, it has a first axis for each of the `preview_lines`. `leds` says
    which pixels have any.
    """
    pitch = _pitch(light.shape[-3:], group)
    dots, border = _dot_lines(light, group, pitch), ((pitch, pitch), (1, 1))
    each = np.ones((preview_lines(light.shape[-3:], group), _dots_across(group)))
    fitted = np.pad(np.kron(np.broadcast_to(leds, light.shape[-3:-1]), each), border)
    height, width = len(fitted), fitted.shape[1] * pitch

    offset = np.arange(pitch) - (pitch - 1) / 2
    radius = np.hypot(offset[:, None], offset) / pitch
    disc = ((DOT_RADIUS - radius) * pitch + 0.5).clip(0, 1)
    discs = np.tile(disc, (height // pitch, width // pitch))

    channels = []
    for channel in np.moveaxis(dots, -1, 0):
        lines = np.pad(channel, border)
        means = lines.reshape(height // pitch, pitch, -1).mean(axis=1, dtype=np.float32)
        glow = np.asarray(Image.fromarray(means).resize((width, height), Image.Resampling.BILINEAR))
        lit = (lines + UNLIT * fitted).repeat(pitch, axis=1) * discs
        channels.append(light_to_srgb(lit * (1 - GLOW / 2) + GLOW * glow))
    return Image.fromarray(np.stack(channels, axis=-1))
