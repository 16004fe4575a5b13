"""Whether a wall fits its board, as far as can be told without synthesising it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ...errors import LedwallError
from ..boards import BOARDS, BoardKind
from ..description import Ports
from . import workable_screen
from .light import Plan
from .links import plan_store, require_serial_link
from .screen import ScreenPlan
from .store import PIXEL_BITS

# For each input but the serial port: the table that asks for it, and what a board needs for it.
_INPUTS = {"ethernet": ("[network]", "Ethernet"), "link": ("[modules]", "pairs for its links")}


def misfits(plan: Plan) -> list[str]:
    """Every reason why the wall cannot be built for its board, each with its cure."""
    wall, board, found = plan.wall, plan.wall.board.kind, []
    checks: list[Callable[[], object]] = [partial(_require_input, plan, board)]
    if plan.screen:
        checks.append(partial(workable_screen, plan))
    if plan.screen and plan.screen.wall.board.role == "adapter":
        checks += [partial(_require_adapter_fit, plan.screen, board)] * (board.input == "link")
    else:
        checks += [partial(_require_pins, plan, board), partial(_require_memory, plan, board)]
    checks.append(partial(board.family.pll_settings, board.oscillator_mhz, wall.timing.clock_mhz))
    if _input(plan) == board.input == "serial":
        checks.append(partial(require_serial_link, wall))
    for check in checks:
        try:
            check()
        except LedwallError as error:
            found.append(str(error))
    return found


def require_fit(plan: Plan) -> None:
    """Raise `LedwallError` with the first of the `misfits`."""
    if found := misfits(plan):
        raise LedwallError(found[0])


def _input(plan: Plan) -> str:
    return "link" if plan.screen else "ethernet" if plan.wall.network else "serial"


def _require_input(plan: Plan, board: BoardKind) -> None:
    wanted = _input(plan)
    if wanted == "serial" != board.input:
        table = _INPUTS[board.input][0]
        raise LedwallError(f"the {board.title} takes no pixels from a serial port. Add {table}.")
    if wanted != board.input:
        table, lacking = _INPUTS[wanted]
        other = [name for name, kind in BOARDS.items() if kind.input == wanted][-1]
        raise LedwallError(
            f"the wall has {table}, and the {board.title} has no {lacking}. "
            f'Remove it, or set [board] name to another, such as "{other}".'
        )


def _require_adapter_fit(screen: ScreenPlan, board: BoardKind) -> None:
    if screen.wall.video.input == "tmds":
        raise LedwallError(
            f'the {board.title} cannot receive TMDS. Set [video] input to "rgb", and use a DVI '
            "receiver."
        )
    if (links := len(screen.modules.link_columns)) > board.links_out:
        raise LedwallError(
            f"the {board.title} has pairs for {board.links_out} links, not {links}. "
            f"Set [modules] links to {board.links_out}."
        )


def _require_pins(plan: Plan, board: BoardKind) -> None:
    wall, cables = plan.wall, len(board.hub75.cables)
    if wall.panel and wall.cabling.cables > cables:
        key = "each [[place]]'s cable to at most" if wall.place else "[layout] parallel to"
        raise LedwallError(
            f"the {board.title} has pins for {f'{cables} cables' if cables > 1 else 'one cable'}, "
            f"not {wall.cabling.cables}. Set {key} {cables}, and chain the panels."
        )
    if wall.board.e_pin != 8 and not board.hub75.other_e:
        raise LedwallError(
            f"the {board.title} cannot send E on pin {wall.board.e_pin} of the ribbon. "
            "Remove [board] e_pin, and rewire the ribbon."
        )
    if wall.matrix and wall.led_count > len(board.led_pins):
        raise LedwallError(
            f"a matrix needs a pin for each of its {wall.led_count:,} LEDs, and the {board.title} "
            f"has {len(board.led_pins)}. Reduce [matrix] width or height."
        )


def _require_memory(plan: Plan, board: BoardKind) -> None:
    store = plan_store(as_built(plan))
    if store is None or store.fits(board.frame_ram):
        return

    depth = board.frame_ram.depth
    most, on_one = (depth(n * PIXEL_BITS) // store.frames * n for n in (store.lanes, 2))
    chain = "the longest cable" if plan.wall.place else "[layout] chain"
    cables, cure = store.lanes // 2, f"Shorten {chain}, or split the wall between boards."
    if on_one > most:
        cure += f" On one cable it holds {on_one:,}."
    raise LedwallError(
        f"{f'on {cables} cables ' * (cables > 1)}the {board.title}'s memory holds {store.frames} "
        f"frames of {most:,} pixels, and the wall shifts "
        f"{store.words * store.lanes:,}. {cure}"
    )


def as_built(plan: Plan) -> Plan:
    """A board has the inputs that it has, whatever [ports] asks of exported Verilog."""
    ports = Ports(serial=plan.wall.board.kind.input == "serial")
    return replace(plan, wall=plan.wall.model_copy(update={"ports": ports}))
