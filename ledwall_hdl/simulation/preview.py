"""Draws measured light as a person would see the wall: round dots, dark gaps, a little glow."""

import numpy as np
from PIL import Image

from ..light.curves import Floats, light_to_srgb
from ..light.pixels import PixelGroup

SIDE_PIXELS = 768  # the preview's longer side, where the wall's size allows
DOT_RADIUS = 0.39  # of the pitch
GLOW = 0.08  # of a lit area's light that shows between its dots
UNLIT = 0.004  # an LED that is off is still a little lighter than the board


def _dots(light: Floats, group: PixelGroup) -> Floats:
    """The colour of each visible dot. Three LEDs share one package, and four have one each."""
    if len(group.colors) < 4:
        return group.mix(light)
    height, width, _ = light.shape
    quads = (light[..., None] * group.emits).reshape(height, width, 2, 2, 3)
    return np.asarray(quads.swapaxes(1, 2).reshape(2 * height, 2 * width, 3))


def draw_preview(light: Floats, group: PixelGroup) -> Image.Image:
    """`light` is each LED's share of full light, as [y, x, LED of the pixel]."""
    dots = np.pad(_dots(light, group), ((1, 1), (1, 1), (0, 0)))
    fitted = np.pad(np.ones((len(dots) - 2, dots.shape[1] - 2, 1)), ((1, 1), (1, 1), (0, 0)))
    pitch = int(np.clip(round(SIDE_PIXELS / max(dots.shape[:2])), 4, 48))
    height, width = dots.shape[0] * pitch, dots.shape[1] * pitch

    offset = np.arange(pitch) - (pitch - 1) / 2
    radius = np.hypot(offset[:, None], offset) / pitch
    disc = ((DOT_RADIUS - radius) * pitch + 0.5).clip(0, 1)

    channels = []
    for channel in np.moveaxis(dots, -1, 0):
        spread = Image.fromarray(channel.astype(np.float32))
        glow = np.asarray(spread.resize((width, height), Image.Resampling.BILINEAR))
        lit = np.kron(channel + UNLIT * fitted[..., 0], disc)
        channels.append(light_to_srgb(lit * (1 - GLOW / 2) + GLOW * glow))
    return Image.fromarray(np.stack(channels, axis=-1))
