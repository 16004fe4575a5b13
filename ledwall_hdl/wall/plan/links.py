"""What a wall's sources ask of its frame store, and the rates at which they can send."""

from dataclasses import replace

from ...errors import LedwallError
from ..boards import BOARDS
from ..cells import SCANNED
from ..description import Wall
from ..serial_formats import MIN_BIT_CLOCKS, is_receivable, require_serial_size
from .current import Current
from .light import Plan
from .sdram.choice import sdram_traffic
from .store import StorePlan, plain_store

MAX_QUEUE_PIXELS = 2048
LONG_QUEUE_PIXELS = 8192  # in a block of single-port RAM
FEW_PIXELS = 15
MIN_NETWORK_MHZ = 43  # a pixel a clock, and the division that begins each packet


def require_serial_link(wall: Wall) -> None:
    require_serial_size(wall)
    if not is_receivable(1e6 * wall.timing.clock_mhz / wall.board.baud):
        fastest = 1e6 * wall.timing.clock_mhz / MIN_BIT_CLOCKS
        raise LedwallError(
            f"a {wall.timing.clock_mhz:g} MHz clock is too slow for {wall.board.baud:,} baud. "
            f"Lower [board] baud to {int(fastest):,}, or raise clock_mhz."
        )


def require_network_clock(wall: Wall) -> None:
    if wall.network and wall.timing.clock_mhz < MIN_NETWORK_MHZ:
        raise LedwallError(
            f"a {wall.timing.clock_mhz:g} MHz clock cannot keep up with a gigabit [network]. "
            f"Raise [timing] clock_mhz to {MIN_NETWORK_MHZ}."
        )


def serial_backlog(plan: Plan) -> int:
    """The pixels that a serial line can bring while the wall waits for a refresh.

    Outside one-bit cells have a single buffer, and so never wait for one.
    """
    if plan.wall.matrix and plan.wall.matrix.is_on_chains:
        return FEW_PIXELS
    wait = plan.timetable.period + (plan.settle_clocks if plan.wall.panel else 0)
    return int(wait * plan.wall.board.baud / (30 * plan.clock_hz)) + 2


def _serial_outruns(plan: Plan) -> bool:
    """Panels take a frame in each refresh, and cells that hold whole codes a line."""
    wall = plan.wall
    if not wall.ports.serial or (wall.matrix and wall.matrix.cell in SCANNED):
        return False
    taken = wall.width * (wall.height if wall.panel else 1)
    return serial_backlog(plan) > min(taken, MAX_QUEUE_PIXELS - 1)


def plan_store(plan: Plan) -> StorePlan | None:
    """The store that the wall's sources need. None if cells can take their stream as it comes.

    A source that cannot wait gets a third buffer, unless the panels' board has no room for it.
    A network wall whose file names no card is held to a Colorlight's memory.
    """
    wall, board = plan.wall, plan.wall.board.kind
    two = replace(plain_store(plan), lasting=bool(wall.network), canvas=wall.ports.wishbone)
    three = replace(two, buffers=3)
    if wall.network and board.input != "ethernet":
        board = BOARDS["colorlight-5a-75b-v8"]
    # FPP sends the next rows right after a show, so with two buffers no frame would be shown.
    leads = wall.network and "colorlight" in wall.network.protocols
    has_room = wall.matrix or leads or three.fits(board.chip)
    if plan.screen or (has_room and (wall.network or _serial_outruns(plan))):
        return three
    return two if wall.panel or two.canvas else None


def has_long_queue(plan: Plan) -> bool:
    """A board with no room for a third buffer may have a block of single-port RAM left over."""
    store, chip = plan_store(plan), plan.wall.board.kind.chip
    if store is None or store.buffers == 3 or not _serial_outruns(plan):
        return False
    ram = store.ram(chip)
    return ram is not None and ram.single_port and store.lanes * store.bits < ram.blocks * ram.bits


def lasting_clocks(plan: Plan) -> int:
    """The longest that a lasting picture's push takes, but for the wait for a refresh."""
    if traffic := sdram_traffic(plan):
        return traffic.making_clocks + traffic.ahead_clocks + plan.settle_clocks
    store = replace(plain_store(plan), lasting=True)
    census = store.spare_clocks(store.words * store.lanes) + plan.settle_clocks
    return store.copy_clocks + census * Current(plan).is_limited
