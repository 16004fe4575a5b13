"""A small wall on any platform, on whichever pins it has free."""

from ledwall_hdl import LedwallError
from ledwall_hdl.wall.boards import find_board
from ledwall_hdl.wall.boards.packages import package_pins
from ledwall_hdl.wall.boards.platforms import board_modules, connector_pins, variants
from tests.support.helpers import make_wall

WIRES = {"rgb": 6, "addr": 3, "clk": 1, "lat": 1, "oe": 1}


def every_platform():
    """Each name, with its board or with the error that it gets."""
    for name in (name for module in board_modules() for name in variants(module)):
        try:
            yield name, find_board(name)
        except LedwallError as error:
            yield name, error


def free_pins(board):
    """Its connectors' first. Some platforms have none, and name no spare pin."""
    known, inputs = package_pins(board.chip), (board.oscillator, board.rx, board.button)
    taken = {pin for x in inputs if x for pin in (x.pin, x.negative)} | {board.chip.pll_pad}
    taken |= set(board.flash.pins if board.flash else ())
    wired = connector_pins(board.platform).values() if board.platform else ()
    pins = dict.fromkeys([*(x for x in wired if x in known or not known), *sorted(known)])
    return [pin for pin in pins if pin not in taken]


def small_wall(name, spare=(), **tables):
    """32x16 pixels of 8 bits. `spare` are further pins."""
    board, pins, keys = find_board(name), {}, {"name": name}
    if not board.hub75:
        free = iter([*free_pins(board), *spare])
        wanted = dict(WIRES)
        wanted |= {"rx": 1} if not board.rx else {}
        wanted |= {"oscillator": 1} if not board.oscillator_mhz else {}
        pins = {key: " ".join(next(free, "") for _ in range(n)) for key, n in wanted.items()}
    if not board.oscillator_mhz:
        keys["oscillator_mhz"] = 25
    if board.nearest_clock(48) < 12:
        keys["baud"] = 460_800
    if board.input == "link":
        tables = {"timing": {"clock_mhz": 50}, **tables}
    panel = {"width": 32, "height": 16}
    return make_wall(board=keys, pins=pins, panel=panel, picture={"depth": 8}, **tables)
