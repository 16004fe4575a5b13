"""What a wall shows until it is sent a picture: the test card, or another pattern."""

import numpy as np

from ...light.curves import Codes
from ...light.lettering import lettered, stamp
from ...light.test_card import BLUE, GREEN, RED, WHITE, Card, draw_inks, draw_test_card
from ..plan import Plan
from .pulse_loss import pulse_loss_card

_CABLE_INKS = GREEN, RED, BLUE, RED | GREEN, GREEN | BLUE, RED | BLUE


def start_card(plan: Plan) -> Card:
    """The pattern of one module, in the test card's inks."""
    wall = plan.wall
    if wall.board.pattern == "pulse-loss":
        return pulse_loss_card(plan)
    if wall.board.pattern != "numbers":
        return Card.of(draw_inks(wall.width, wall.height))
    inks = np.zeros((wall.height, wall.width), dtype=np.uint8)
    for tile in wall.cabling.shown:
        _number(inks[tile.area], tile.name, _CABLE_INKS[tile.cable % len(_CABLE_INKS)])
    return Card.of(inks)


def start_picture(plan: Plan) -> Codes:
    """The pattern as [y, x, RGB]. A screen has one test card, or another pattern on each module."""
    if plan.screen and plan.wall.board.pattern == "card":
        return draw_test_card(plan.whole.width, plan.whole.height)
    return plan.whole.in_each_window(start_card(plan).picture())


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
