"""Pixels as groups of LEDs: one, three, or four with a colour doubled."""

from dataclasses import dataclass

import numpy as np

from .curves import Codes, Floats, Ints

# ITU-R BT.601's weights in 256ths. They sum to 256, so a grey keeps its code.
LUMA_WEIGHTS = (77, 150, 29)
LUMA_STAGES = 3  # of registers, in which the gateware adds those up


@dataclass(frozen=True)
class PixelGroup:
    """The LEDs of one pixel, named as in a wall file: "mono", "rgb", or four such as "rgbr".

    The two LEDs of a doubled colour share its level, the first taking the odd step, so
    together they give what one LED would and white stays white.
    """

    name: str

    @property
    def colors(self) -> str:
        """One letter for each LED; a mono pixel's is "w"."""
        return "w" if self.name == "mono" else self.name

    def levels(self, picture: Codes, curve: Ints) -> Ints:
        """Each LED's level, as [y, x, LED], for a picture given as [y, x, RGB]."""
        if self.name == "mono":
            return np.asarray(curve[(picture @ np.array(LUMA_WEIGHTS) + 128) >> 8, None])
        shares = [
            self.share(led, curve)[picture[..., "rgb".index(color)]]
            for led, color in enumerate(self.colors)
        ]
        return np.stack(shares, axis=-1)

    def share(self, led: int, levels: Ints) -> Ints:
        """The part of its colour's levels that LED number `led` shows."""
        color = self.colors[led]
        if self.colors.count(color) == 1:
            return levels
        return (levels + (self.colors.index(color) == led)) // 2

    @property
    def emits(self) -> Floats:
        """Each LED's colour at full light, as [LED, RGB]."""
        emits = [[color in (primary, "w") for primary in "rgb"] for color in self.colors]
        return np.array(emits, dtype=np.float64)

    def mix(self, light: Floats) -> Floats:
        """The pixel's red, green and blue, as [y, x, RGB], from its LEDs' light."""
        return light @ self.emits
