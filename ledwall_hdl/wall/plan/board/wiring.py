"""Which of a board's pins each of a wall's wires is on: by [pins], or else by the board's row."""

import re
from itertools import islice

from ....errors import LedwallError
from ...boards import BoardKind
from ...boards.packages import package_pins
from ...boards.pins import ULX3S_LINK_PINS
from ...description import Wall
from ...panels.place import MAX_CABLES
from ...table import nearest, quoted
from ..light import Plan

Wiring = dict[str, list[str]]  # by the keys of [pins]. "idle" pins are held low

_INPUTS = {"oscillator": "the oscillator", "rx": "the serial port", "button": "the button"}
_CABLE_PINS, _ADDRESS_PINS = 6, 5


def board_wiring(plan: Plan) -> Wiring:
    """Raises `LedwallError` for a pin that is missing, wrong or doubled."""
    wall, board = plan.wall, plan.wall.board.kind
    whole = plan.whole
    wiring = {key: [x.pin] for key in _INPUTS if (x := getattr(board, key))}
    if whole.modules or whole.network:
        wiring.pop("rx", None)
    if whole.board.role == "adapter":  # [pins] is for the modules
        return wiring | {"sensor": (board.i2c or "").split()}
    counts, given = _counts(wall), wall.pins.given
    if wall.ambient:
        wiring["sensor"] = (board.i2c or "").split()
    if stray := next((key for key in given if key not in counts), None):
        raise LedwallError(f"[pins] {stray} is no wire of this wall. It has {', '.join(counts)}.")

    names = _Names(board, look_up=bool(given))
    wiring = {key: names.of(key, pins) for key, pins in (wiring | given).items()}
    if "button" not in given and _uses(wiring, wiring.get("button", []), "rx"):
        del wiring["button"]  # some boards have one pin for both
    defaults = _panel_pins(wall, board) if wall.panel else _matrix_pins(wall, board, wiring, names)
    wiring = {key: names.of(key, pins) for key, pins in defaults.items()} | wiring
    _require_enough(wall, board, wiring, counts)
    if wall.panel:
        wiring["rgb"] = wiring["rgb"][: counts["rgb"][0]]
        wiring["idle"] = [x for x in wiring.get("idle", []) if not _uses(wiring, [x], *counts)]
    if given:
        links = names.of("link", list(ULX3S_LINK_PINS)) if plan.screen and board.links_out else []
        taken = dict.fromkeys(links, "is the link's")
        if board.card and wall.board.memory == "sdram":
            taken |= dict.fromkeys([*board.card.sdram.pins, board.card.led], "is the SDRAM's")
        if board.card and wall.network and wall.network.pass_on:
            taken |= dict.fromkeys(" ".join(board.card.sockets[1]).split(), "is the Ethernet's")
        _require_free(board, wiring, given, taken)
    return wiring


def _uses(wiring: Wiring, pins: list[str], *keys: str) -> bool:
    return any(pin in wiring.get(key, ()) for key in keys for pin in pins)


def light_wires(wall: Wall) -> dict[str, int]:
    """The wires to the LEDs, by their keys, and the pins that each needs."""
    if wall.panel:
        address = wall.panel.addressing.pins(wall.panel.panel_map.addresses)
        cables = _CABLE_PINS * wall.cabling.cables
        return {"rgb": cables, "addr": address, "clk": 1, "lat": 1, "oe": 1}
    assert wall.matrix is not None
    if not wall.matrix.is_outside:
        return {"leds": wall.led_count}
    return {x.removesuffix("_n"): n for x, n in wall.matrix.wires(wall.picture.depth).items()}


def _counts(wall: Wall) -> dict[str, tuple[int, int]]:
    """The least and the most pins that each key may have."""
    counts = {key: (count, count) for key, count in light_wires(wall).items()}
    if wall.panel:
        counts["rgb"] = counts["rgb"][0], MAX_CABLES * _CABLE_PINS
        counts["addr"] = counts["addr"][0], _ADDRESS_PINS
    counts |= dict.fromkeys(_INPUTS, (0, 1))
    return counts | ({"sensor": (2, 2)} if wall.ambient else {})


class _Names:
    """Turns pins as they are written into package pins. A row's own need no looking up."""

    def __init__(self, board: BoardKind, *, look_up: bool) -> None:
        self._board, self._look_up = board, look_up
        self._connectors: dict[str, str] = {}
        if look_up and board.platform:
            from ...boards.platforms import connector_pins

            self._connectors = {x.lower(): y for x, y in connector_pins(board.platform).items()}

    def of(self, key: str, pins: list[str]) -> list[str]:
        return [self._package_pin(key, pin) for pin in pins] if self._look_up else pins

    def _package_pin(self, key: str, pin: str) -> str:
        if ":" not in pin:
            return pin.upper()
        if pin.lower() in self._connectors:
            return self._connectors[pin.lower()]
        connectors = dict.fromkeys(name.split(":")[0] for name in self._connectors)
        guess = nearest(pin.lower(), self._connectors)
        cure = f"Its connectors are {', '.join(connectors)}, with pins such as {guess or 'name:1'}."
        raise LedwallError(
            f"[pins] {key}: the {self._board.title} has no connector pin {quoted(pin)}. "
            + (cure if connectors else "Give a pin of its package.")
        )


def _panel_pins(wall: Wall, board: BoardKind) -> Wiring:
    usual, e_pin, given = board.hub75, wall.board.e_pin, wall.pins.given
    if e_pin != 8 and ("addr" in given or not (usual and usual.other_e)):
        raise LedwallError(
            f"the {board.title} cannot send E on pin {e_pin} of the ribbon. "
            "Remove [board] e_pin, and rewire the ribbon."
        )
    if usual is None:
        return {}
    if (cables := len(usual.cables)) < wall.cabling.cables and "rgb" not in given:
        key = "each [[place]]'s cable to at most" if wall.place else "[layout] parallel to"
        raise LedwallError(
            f"the {board.title} has pins for {f'{cables} cables' if cables > 1 else 'one cable'}, "
            f"not {wall.cabling.cables}. Set {key} {cables}, and chain the panels; or give [pins]."
        )
    rgb, addr = " ".join(usual.cables).split(), usual.with_e_on(e_pin).addr.split()
    # A panel that takes E elsewhere has ground where it would be.
    idle = rgb * board.buffered + usual.addr.split()[-1:] * (e_pin != 8)
    lines = {"clk": [usual.clk], "lat": [usual.lat], "oe": [usual.oe_n]}
    return {"rgb": rgb, "addr": addr, **lines, "idle": idle}


def _matrix_pins(wall: Wall, board: BoardKind, wiring: Wiring, names: _Names) -> Wiring:
    """The board's free pins, in turn."""
    free = [x for x in names.of("leds", list(board.led_pins)) if not _uses(wiring, [x], *wiring)]
    lacking = {key: count for key, count in light_wires(wall).items() if key not in wiring}
    if not board.led_pins:
        return {}
    if (needed := sum(lacking.values())) > len(free):
        assert wall.matrix is not None
        what, cure = "LEDs", 'Reduce [matrix] width or height, or set cells = "outside".'
        if wall.matrix.is_outside:
            what, cure = "wires", "Use latch or shift-latch cells in few bands, or give [pins]."
        raise LedwallError(
            f"a matrix needs a pin for each of its {needed:,} {what}, and the {board.title} "
            f"has {len(free)}. {cure}"
        )
    turn = iter(free)
    return {key: list(islice(turn, count)) for key, count in lacking.items()}


def _require_enough(
    wall: Wall, board: BoardKind, wiring: Wiring, counts: dict[str, tuple[int, int]]
) -> None:
    if missing := [key for key, (least, _) in counts.items() if least and not wiring.get(key)]:
        raise LedwallError(
            f"it is not known where the wall is wired to the {board.title}. "
            f"Give [pins] {', '.join(missing)}."
        )
    for key, (least, most) in counts.items():
        step = _CABLE_PINS if key == "rgb" else 1
        if (count := len(wiring.get(key, ()))) not in range(least, most + 1, step):
            wanted = f"{least}" if least == most else f"{least} to {most}"
            wanted = f"{least}: R1 G1 B1 R2 G2 B2 for each cable" if key == "rgb" else wanted
            raise LedwallError(f"[pins] {key} has {count} pins, and the wall needs {wanted}.")
    has_own = "oscillator" in wall.pins.given
    if board.oscillator_mhz is None or (has_own and not wall.board.oscillator_mhz):
        raise LedwallError(
            f"the {board.title}'s clock is not known. "
            "Give both [pins] oscillator and [board] oscillator_mhz."
        )
    if not wiring.get("oscillator") and wall.board.oscillator_mhz:
        raise LedwallError("[board] oscillator_mhz needs that oscillator's pin, in [pins].")


def _may_exist(pin: str, board: BoardKind) -> bool:
    """A package has numbers, or else balls in JEDEC's rows, which skip some letters."""
    is_alike = not board.oscillator or board.oscillator.pin.isdigit() == pin.isdigit()
    return is_alike and bool(re.fullmatch(r"[A-HJ-NPRT-WY]{0,2}[1-9]\d{0,2}", pin))


def _require_free(board: BoardKind, wiring: Wiring, given: Wiring, taken: dict[str, str]) -> None:
    taken |= board.reserved
    # Its further pins are often on a connector too, with a jumper between.
    taken |= dict.fromkeys(board.flash.pins[:4] if board.flash else (), "is the flash's")
    if board.oscillator and board.oscillator.negative:
        taken[board.oscillator.negative] = "is the oscillator's"
    for key in wiring.keys() - given.keys():
        whose = _INPUTS.get(key, f"the board's usual {key}")
        taken |= dict.fromkeys(wiring[key], f"is taken by {whose}, which [pins] {key} would move")
    known = set(board.package_pins) or package_pins(board.chip)
    for key, written in given.items():
        for name, pin in zip(written, wiring[key], strict=False):
            about = f"[pins] {key}: pin {name}" + f", which is {pin}," * (":" in name)
            if not (pin in known if known else _may_exist(pin, board)):
                like = min(known, default=board.oscillator and board.oscillator.pin)
                cure = f" Its pins are named like {like}." if like else ""
                raise LedwallError(f"{about} is no input or output of the {board.title}.{cure}")
            if pin in taken:
                raise LedwallError(f"{about} {taken[pin]}. Choose another.")
            taken[pin] = f"is given twice, the first time for {key}"
