"""Letters, digits and an arrow, in dots, for the patterns that a wall shows by itself."""

import numpy as np
from numpy.typing import NDArray

from .curves import Codes

Dots = NDArray[np.bool_]

# Each glyph is its lines from the top.
LARGE = {
    "R": "####. #...# #...# ####. #.#.. #..#. #...#",
    "G": ".###. #...# #.... #.### #...# #...# .###.",
    "B": "####. #...# #...# ####. #...# #...# ####.",
}
SMALL = {
    "R": "###. #..# ###. #.#. #..#",
    "G": ".### #... #.## #..# .###",
    "B": "###. #..# ###. #..# ###.",
    "0": "### #.# #.# #.# ###",
    "1": ".#. ##. .#. .#. ###",
    "2": "### ..# ### #.. ###",
    "3": "### ..# .## ..# ###",
    "4": "#.# #.# ### ..# ..#",
    "5": "### #.. ### ..# ###",
    "6": "### #.. ### #.# ###",
    "7": "### ..# ..# .#. .#.",
    "8": "### #.# ### #.# ###",
    "9": "### #.# ### ..# ###",
    "-": ".. .. ## .. ..",
    "^": "..#.. .###. #.#.# ..#.. ..#..",
}


def lettered(text: str, font: dict[str, str] = SMALL) -> Dots:
    """Lines of text, each centred, with one dot between glyphs and between lines."""
    lines = [
        [".".join(parts) for parts in zip(*(font[x].split() for x in line), strict=True)]
        for line in text.split("\n")
    ]
    width = max(len(line[0]) for line in lines)
    rows = [row.center(width) for line in lines for row in [*line, ""]][:-1]
    return np.array([[dot == "#" for dot in row] for row in rows])


def stamp(area: Codes, dots: Dots, ink: int, scale: int) -> None:
    """Draw `dots`, enlarged, in the middle of `area`."""
    dots = dots.repeat(scale, axis=0).repeat(scale, axis=1)
    top, left = np.subtract(area.shape, dots.shape) // 2
    area[top : top + dots.shape[0], left : left + dots.shape[1]] = dots * ink
