"""The headers of the serial formats, which the gateware expects and the host sends."""

from ..errors import LedwallError
from .description import Wall

MAX_PIXELS = 65_536
MIN_BIT_CLOCKS = 4  # that the receiver needs at any rate
ADALIGHT_HEADER_BYTES = 6
AWA = b"Awa"  # HyperHDR's letters for an Adalight frame that ends in three check bytes
TPM2_END = 0x36
BRIGHTNESS_HEADER = bytes([0xC9, 0xC0, 0, 2]) + b"B"  # a command of our own, in TPM2's framing


def is_receivable(bit_clocks: float) -> bool:
    """Exactly three will do too, as the sample then falls in the middle third of every bit."""
    return bit_clocks >= MIN_BIT_CLOCKS or bit_clocks == 3


def adalight_header(pixels: int, letters: bytes = b"Ada") -> bytes:
    """The letters, the number of pixels minus one, and a check byte."""
    high, low = divmod(pixels - 1, 256)
    return letters + bytes([high, low, high ^ low ^ 0x55])


def tpm2_header(pixels: int) -> bytes | None:
    """Start, type and the number of bytes; None if the format cannot count so many."""
    return bytes([0xC9, 0xDA]) + (3 * pixels).to_bytes(2) if 3 * pixels < 1 << 16 else None


def require_serial_size(wall: Wall) -> None:
    if wall.width * wall.height > MAX_PIXELS:
        raise LedwallError(
            f"the wall has {wall.width * wall.height:,} pixels, but the Adalight format carries "
            f"at most {MAX_PIXELS:,}. Split it between boards."
        )
