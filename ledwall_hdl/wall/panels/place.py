"""The wall file's [[place]] tables: where each panel hangs, and how it differs from the others."""

from itertools import product
from typing import Literal, get_args

import numpy as np
from pydantic import Field

from ...light.curves import Ints
from ..colors import COLOR_ORDER, WHITE_BALANCE, ColorOrder, Gains
from ..table import Table, flag, whole

MAX_CABLES, MAX_CHAIN = 16, 64
MAX_OFFSET = 32_768

Mirror = Literal["none", "horizontal", "vertical"]
ROTATION = Field(default=0, ge=0, le=270, multiple_of=90, description="0, 90, 180 or 270")


class Place(Table):
    cable: int = whole(1, MAX_CABLES, 1)
    x: int = whole(-MAX_OFFSET, MAX_OFFSET, 0)
    y: int = whole(-MAX_OFFSET, MAX_OFFSET, 0)
    rotation: int = ROTATION
    mirror: Mirror = "none"
    color_order: ColorOrder | None = Field(default=None, description=COLOR_ORDER)
    white_balance: Gains | None = Field(default=None, description=WHITE_BALANCE)
    unused: bool = flag()


def oriented(own: Ints, rotation: int, mirror: Mirror) -> Ints:
    """An array of a panel's own [y, x], as the area that the panel covers has it."""
    turned = np.rot90(own, -rotation // 90)
    return turned if mirror == "none" else np.flip(turned, axis=int(mirror == "horizontal"))


def unfolded(cables: int, chain: int, width: int, height: int) -> Ints:
    """A number for each pixel of upright panels: a row for each cable, entered from the right."""
    return np.arange(cables * height * chain * width).reshape(cables * height, chain * width)


def places_in(picture: Ints, cables: int, chain: int, width: int, height: int) -> list[Place]:
    """The places that give a `picture` of `unfolded` numbers, in which -1 is no pixel.

    Raises `ValueError` unless every panel is in one piece there, or not there at all.
    """
    numbers = unfolded(cables, chain, width, height)
    where = np.full(numbers.size + 1, -1)
    where[picture.ravel()] = np.arange(picture.size)
    places = []
    for cable, row in enumerate(np.vsplit(numbers, cables), 1):
        for position, own in enumerate(reversed(np.hsplit(row, chain)), 1):
            if where[own].max() < 0:
                places.append(Place(cable=cable, unused=True))
                continue
            y, x = divmod(int(where[own].min()), picture.shape[1])
            for rotation, mirror in _ORIENTATIONS:
                area = oriented(own, rotation, mirror)
                if np.array_equal(picture[y : y + area.shape[0], x : x + area.shape[1]], area):
                    places.append(Place(cable=cable, x=x, y=y, rotation=rotation, mirror=mirror))
                    break
            else:
                raise ValueError(f"panel {position} of cable {cable} would not be in one piece")
    return places


# The simplest first: four turns, and then the mirror images of two.
_ORIENTATIONS: list[tuple[int, Mirror]] = [
    *product(range(0, 360, 90), get_args(Mirror)[:1]),
    *product((0, 90), get_args(Mirror)[1:]),
]
