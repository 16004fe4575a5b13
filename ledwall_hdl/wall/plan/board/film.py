"""A picture or animation as it lies in a board's flash.

It is groups of three bytes. A frame is `FRAME` and its milliseconds, high byte first, and then red,
green and blue for each pixel in the order of the pixel stream. `AGAIN` goes back to the first
frame, and anything else leaves the last one showing.
"""

from collections.abc import Iterable, Iterator
from math import ceil

from ....errors import LedwallError
from ....light.curves import Codes
from ...description import Wall
from ..light import Plan
from .fit import wall_input

Film = Iterable[tuple[Codes, float]]  # each picture, as [y, x, RGB], and its seconds

FRAME, AGAIN, END = b"FA\xff"
BITSTREAM_BYTES = 0x24000  # more than any iCE40's, in whole sectors
MAX_SPI_HZ = 25e6
WAKE_SECONDS = 50e-6  # at least; a W25Q128 takes 3 us to wake, and some others 30
MAX_MS = 0xFFFF


def spi_half_clocks(clock_hz: float) -> int:
    return ceil(clock_hz / MAX_SPI_HZ / 2)


def film_address(wall: Wall) -> int:
    return wall.board.flash_offset + BITSTREAM_BYTES


def frame_seconds(plan: Plan) -> float:
    """The least time between frames at which the board is sure to show each."""
    wall = plan.wall
    byte_clocks = 16 * spi_half_clocks(plan.clock_hz) + 1
    reading = (3 * wall.width * wall.height + 12) * byte_clocks + 4 * WAKE_SECONDS * plan.clock_hz
    return (max(reading, wall.height * plan.line_clocks) + plan.timetable.period) / plan.clock_hz


def _room(plan: Plan) -> int:
    wall, board = plan.wall, plan.wall.board.kind
    if board.chip.family != "ice40" or not board.flash or wall_input(plan) != "serial":
        raise LedwallError(
            f"the {board.title} cannot play from its flash. That takes an iCE40 board whose "
            "platform has an SPI flash, such as the iCEBreaker."
        )
    if wall.board.pattern == "probe":
        raise LedwallError("the probe pattern takes no pictures. Remove [board] pattern.")
    if not (size := wall.board.flash_bytes or board.flash.size):
        raise LedwallError(
            f"it is not known how large the {board.title}'s flash is. Give [board] flash_bytes."
        )
    return size - film_address(wall)


def _timed(plan: Plan, film: Film) -> Iterator[tuple[bytes, int]]:
    """The frames that the board has time for, in whole milliseconds that keep the film's pace."""
    least_ms, shown, start_ms, now = ceil(1000 * frame_seconds(plan)), b"", 0, 0.0
    for picture, seconds in film:
        plan.wall.require_picture(picture)
        pixels, lasted = picture[plan.wall.line_order].tobytes(), round(1000 * now) - start_ms
        if not shown:
            shown = pixels
        elif pixels != shown and lasted >= least_ms:
            yield shown, lasted
            shown, start_ms = pixels, start_ms + lasted
        now += seconds
    if not shown:
        raise ValueError("the film must have at least one picture")
    yield shown, max(round(1000 * now) - start_ms, least_ms)


def packed_film(plan: Plan, film: Film) -> bytes:
    """Raises `LedwallError` as soon as it is too large for the flash."""
    room, packed, frames, total_ms = _room(plan), bytearray(), 0, 0
    for pixels, lasting in _timed(plan, film):
        for start in range(0, lasting, MAX_MS):
            packed += bytes([FRAME]) + min(lasting - start, MAX_MS).to_bytes(2) + pixels
            if len(packed) + 3 > room:
                raise LedwallError(
                    f"the film is too large. The {plan.wall.board.kind.title}'s flash has "
                    f"{max(room, 0):,} bytes behind the bitstream, which hold its first "
                    f"{frames:,} frames, or {total_ms / 1000:.1f} s. Shorten it."
                )
        frames, total_ms = frames + 1, total_ms + lasting
    return bytes(packed) + bytes([AGAIN if frames > 1 else END, 0, 0])
