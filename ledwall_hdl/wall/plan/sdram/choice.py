"""Whether a wall's frames are in SDRAM, and whether they can be."""

from ....errors import LedwallError
from ...boards import sdram
from ..light import Plan
from .layout import SdramLayout
from .traffic import Traffic

MIN_FREE_SHARE = 0.05  # of the bus; with less, a frame would take a second to appear


def sdram_traffic(plan: Plan) -> Traffic | None:
    """Only if the plan's wall has its frames there."""
    return Traffic(SdramLayout(plan)) if plan.wall.board.memory == "sdram" else None


def require_sdram(plan: Plan) -> None:
    """Raise `LedwallError` unless the board's SDRAM holds the wall, and never starves its scan."""
    wall, board, layout = plan.wall, plan.wall.board.kind, SdramLayout(plan)
    traffic, mhz = Traffic(layout), wall.timing.clock_mhz
    assert board.sdram is not None
    if layout.words > board.sdram.words:
        raise LedwallError(
            f"the wall needs {layout.words / (1 << 18):.2f} MiB of SDRAM, and the {board.title} "
            f"has {board.sdram.words >> 18}. Split the wall between cards"
            + ", or lower [picture] depth" * bool(layout.planes)
            + "."
        )
    if mhz > sdram.MAX_MHZ:
        raise LedwallError(
            f"the SDRAM runs at up to {sdram.MAX_MHZ} MHz, and [timing] clock_mhz is {mhz:g}. "
            "Lower it."
        )
    if traffic.reserve_words > layout.ahead_words // 2 and traffic.scan_share < 1:
        raise LedwallError(
            "a refresh of this wall is too short to be read ahead from SDRAM, so its scan could "
            "starve. Remove [board] memory, or lower [timing] shift_mhz."
        )
    if traffic.free_share < MIN_FREE_SHARE:
        raise LedwallError(
            f"the scan could starve: it needs {1 - traffic.free_share:.0%} of the SDRAM's time, "
            f"and may have {1 - MIN_FREE_SHARE:.0%}. Lower [timing] shift_mhz, raise clock_mhz, or "
            "use fewer cables."
        )
