"""The Adalight header, which the gateware expects and the host sends."""

from ..errors import LedwallError
from .description import Wall

MAX_PIXELS = 65_536
HEADER_BYTES = 6


def adalight_header(pixels: int) -> bytes:
    """The letters "Ada", the number of pixels minus one, and a check byte."""
    high, low = divmod(pixels - 1, 256)
    return b"Ada" + bytes([high, low, high ^ low ^ 0x55])


def require_adalight_size(wall: Wall) -> None:
    if wall.width * wall.height > MAX_PIXELS:
        raise LedwallError(
            f"the wall has {wall.width * wall.height:,} pixels, but the Adalight format carries "
            f"at most {MAX_PIXELS:,}. Split it between boards."
        )
