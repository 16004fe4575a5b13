"""What a wall shows until it is sent a picture: the test card, or its panels' numbers."""

import numpy as np

from ...light.curves import Codes
from ...light.lettering import lettered, stamp
from ...light.test_card import BLUE, GREEN, RED, WHITE, draw_inks, inked
from ..description import Wall

_CABLE_INKS = GREEN, RED, BLUE, RED | GREEN, GREEN | BLUE, RED | BLUE


def start_inks(wall: Wall) -> Codes:
    """The pattern of one module, in the test card's inks."""
    wall = wall.module
    if wall.board.pattern != "numbers":
        return draw_inks(wall.width, wall.height)
    inks = np.zeros((wall.height, wall.width), dtype=np.uint8)
    for tile in wall.cabling.shown:
        _number(inks[tile.area], tile.name, _CABLE_INKS[tile.cable % len(_CABLE_INKS)])
    return inks


def start_picture(wall: Wall) -> Codes:
    """The pattern as [y, x, RGB]. A screen has one test card, or each module's numbers."""
    if wall.modules and wall.board.pattern == "numbers":
        return np.tile(inked(start_inks(wall)), (wall.modules.rows, wall.modules.columns, 1))
    return inked(start_inks(wall) if not wall.modules else draw_inks(wall.width, wall.height))


def _number(area: Codes, name: str, ink: int) -> None:
    """A frame whose top is white, round an arrow and as much of the name as fits."""
    area[:, [0, -1]] = area[-1] = ink
    area[0] = WHITE
    inside, position = area[2:-2, 2:-2], name.partition("-")[2]
    for text in (f"^\n{name}", f"^{name}", f"^\n{position}", name, position):
        dots = lettered(text)
        if scale := min(np.floor_divide(inside.shape, dots.shape)):
            stamp(inside, dots, WHITE, scale)
            return
