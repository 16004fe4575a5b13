"""The test card, drawn at any size in a form that gateware can hold in three small tables."""

from dataclasses import dataclass

import numpy as np

from .curves import Codes
from .lettering import LARGE, SMALL, lettered, stamp

# An ink's low three bits switch red, green and blue on. The two above choose their code.
RED, GREEN, BLUE = 1, 2, 4
WHITE = RED | GREEN | BLUE
RAMP, DARK_RAMP = 8, 16
DARK_RAMP_SHIFT = 2

_LETTERS = {"R": RED, "G": GREEN, "B": BLUE}
_BARS = (WHITE, RED | GREEN, GREEN | BLUE, GREEN, RED | BLUE, RED, BLUE)
_RAMPS = (RAMP | RED, RAMP | GREEN, RAMP | BLUE, RAMP | WHITE, DARK_RAMP | WHITE)


def _margin(width: int, height: int) -> int:
    """The room taken on each side by the frame and, where there is space, a dark gap."""
    side = min(width, height)
    return 2 if side >= 16 else 1 if side >= 5 else 0


def _draw_letters(area: Codes) -> None:
    """Draw R, G and B, each in its colour; plain blocks where letters do not fit."""
    large = min(area.shape[0] // 8, area.shape[1] // 18)
    small = area.shape[0] >= 5 and area.shape[1] >= 15
    for (letter, ink), box in zip(_LETTERS.items(), np.array_split(area, 3, axis=1), strict=True):
        if large or small:
            stamp(box, lettered(letter, LARGE if large else SMALL), ink, large or 1)
        else:
            box[:] = ink


def draw_inks(width: int, height: int) -> Codes:
    """Each pixel's ink, as [y, x]: a white frame around letters, colour bars and ramps."""
    inks = np.zeros((height, width), dtype=np.uint8)
    margin = _margin(width, height)
    if margin:
        inks[[0, -1], :] = inks[:, [0, -1]] = WHITE
    inside = inks[margin : height - margin, margin : width - margin]
    letter_rows = max(len(inside) * 5 // 12, 1)
    bar_rows = len(inside) // 6
    letters, bars, ramps = np.split(inside, [letter_rows, letter_rows + bar_rows])
    _draw_letters(letters)
    for ink, bar in zip(_BARS, np.array_split(bars, len(_BARS), axis=1), strict=True):
        bar[:] = ink
    kinds = _RAMPS if len(ramps) >= len(_RAMPS) else _RAMPS[-2:]
    for ink, band in zip(kinds, np.array_split(ramps, len(kinds)), strict=True):
        band[:] = ink
    return inks


def draw_ramp(width: int, height: int) -> Codes:
    """The ramp's code in each column: black at the left of the frame, white at the right."""
    margin = _margin(width, height)
    return np.pad(np.linspace(0, 255, width - 2 * margin).round(), margin).astype(np.uint8)


@dataclass(frozen=True)
class Card:
    """A pattern as each pixel's ink, and the code that the ramp inks have in each column."""

    inks: Codes
    ramp: Codes

    @classmethod
    def of(cls, inks: Codes) -> "Card":
        """With the test card's ramp."""
        return cls(inks, draw_ramp(inks.shape[1], inks.shape[0]))

    def picture(self) -> Codes:
        """As [y, x, RGB]."""
        inks, dark_ramp = self.inks, self.ramp >> DARK_RAMP_SHIFT
        code = np.where(inks & RAMP, self.ramp, np.where(inks & DARK_RAMP, dark_ramp, 255))
        colors = [np.where(inks & color, code, 0) for color in (RED, GREEN, BLUE)]
        return np.stack(colors, axis=-1).astype(np.uint8)


def draw_test_card(width: int, height: int) -> Codes:
    """The test card as [y, x, RGB]. It shows orientation, colour order, edges and ramps."""
    return Card.of(draw_inks(width, height)).picture()
