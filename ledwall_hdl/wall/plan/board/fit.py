"""Whether a wall fits its board, as far as can be told without synthesising it."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ....errors import LedwallError
from ...boards import BOARDS, BoardKind
from ...description import Ports
from .. import workable_screen
from ..light import Plan
from ..links import plan_store, require_serial_link
from ..screen import ScreenPlan
from ..sdram.choice import require_sdram
from ..store import StorePlan, cell_store
from .wiring import board_wiring

# For each input but the serial port: the table that asks for it, and what a board needs for it.
_INPUTS = {"ethernet": ("[network]", "Ethernet"), "link": ("[modules]", "pairs for its links")}


def misfits(plan: Plan) -> list[str]:
    """Every reason why the wall cannot be built for its board, each with its cure."""
    plan = with_memory(plan)
    wall, board, found = plan.wall, plan.wall.board.kind, []
    checks: list[Callable[[], object]] = [partial(_require_input, plan, board)]
    if plan.screen:
        checks.append(partial(workable_screen, plan))
    if plan.screen and plan.screen.wall.board.role == "adapter":
        checks += [partial(_require_adapter_fit, plan.screen, board)] * (board.input == "link")
    else:
        checks += [partial(board_wiring, plan), partial(_require_memory, plan, board)]
    if board.oscillator_mhz:
        checks.append(partial(board.pll_settings, wall.timing.clock_mhz))
    if wall_input(plan) == "serial":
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


def wall_input(plan: Plan) -> str:
    return "link" if plan.screen else "ethernet" if plan.wall.network else "serial"


def _require_input(plan: Plan, board: BoardKind) -> None:
    wanted = wall_input(plan)
    if wanted == "serial" and not board.rx and plan.wall.pins.rx is None:
        own = f"Add {_INPUTS[board.input][0]}, or give" if board.input in _INPUTS else "Give"
        raise LedwallError(
            f"the {board.title} has no serial port. {own} [pins] rx a pin for a USB serial "
            'adapter, or "" to do without.'
        )
    if wanted not in ("serial", board.input):
        table, lacking = _INPUTS[wanted]
        other = [name for name, kind in BOARDS.items() if kind.input == wanted][-1]
        raise LedwallError(
            f"the wall has {table}, and the {board.title} has no {lacking} that this core can use. "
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


def first_store(plan: Plan) -> StorePlan | None:
    """The memory that a wall's pixels reach first."""
    return plan_store(plan) or cell_store(plan)


def _needs_sdram(plan: Plan) -> bool:
    wall, board = plan.wall, plan.wall.board
    store = plan_store(plan) if wall.network and board.kind.sdram and not board.memory else None
    return store is not None and not store.fits(board.kind.chip)


def with_memory(plan: Plan) -> Plan:
    """With the [board] memory that a board gets: SDRAM, if only that can hold the frames.

    The probe pattern is always in block RAM.
    """
    board, memory = plan.wall.board, "block-ram"
    if board.pattern != "probe":
        if not _needs_sdram(plan):
            return plan
        try:
            require_sdram(plan)
        except LedwallError:  # that is one of its misfits, and no reason not to simulate it
            return plan
        memory = "sdram"
    board = board.model_copy(update={"memory": memory})
    return replace(plan, wall=plan.wall.model_copy(update={"board": board}))


def _require_memory(plan: Plan, board: BoardKind) -> None:
    store = first_store(as_built(plan))
    if store is None or store.fits(board.chip) or plan.wall.board.memory == "sdram":
        return
    if _needs_sdram(plan):
        require_sdram(plan)

    def holds(lanes: int) -> int:
        rams = store.usable(board.chip)
        return max(ram.depth(lanes, store.bits) for ram in rams) // store.frames * lanes

    most, pixels = holds(store.lanes), store.words * store.lanes
    frames = f"{store.frames} frames" if store.frames > 1 else "a frame"
    memory = f"the {board.title}'s memory holds {frames} of {most:,} pixels"
    if plan.wall.matrix:
        cure = "Change [matrix] bands, or lower [picture] depth."
        cure = cure if store.frames == 1 else "Lower [board] baud, or use a smaller matrix."
        raise LedwallError(f"{memory}, and the matrix has {pixels:,}. {cure}")
    chain = "the longest cable" if plan.wall.place else "[layout] chain"
    cables, cure = store.lanes // 2, f"Shorten {chain}, or split the wall between boards."
    if not most:
        memory = f"the {board.title}'s block RAM cannot be read for all at once"
        cure = "Use fewer cables."
    if holds(2) > most:
        cure += f" On one cable it holds {holds(2):,}."
    if board.sdram and plan.wall.network:
        key = "pattern" if plan.wall.board.pattern == "probe" else "memory"
        cure += f" Without [board] {key}, the frames go into SDRAM."
    raise LedwallError(
        f"{f'on {cables} cables ' * (cables > 1)}{memory}, and the wall shifts {pixels:,}. {cure}"
    )


def as_built(plan: Plan) -> Plan:
    """A board has the input that it has, whatever [ports] asks of exported Verilog."""
    ports = Ports(serial=wall_input(plan) == "serial")
    return replace(plan, wall=plan.wall.model_copy(update={"ports": ports}))
