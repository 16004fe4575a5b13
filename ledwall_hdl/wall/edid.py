"""The EDID that makes a computer send a screen's video mode, by VESA E-EDID 1.3.

It has no extension block. A computer that finds HDMI's sends data between the lines, which a DVI
receiver shows as stray pixels.
"""

import struct

from ..errors import LedwallError
from .screen import Mode

_HEADER = bytes.fromhex("00 ff ff ff ff ff ff 00")
_MAKER = "LWH"  # a code of our own choosing
_MODEL_YEAR = 2026
_SRGB_CHROMATICITY = bytes.fromhex("ee 91 a3 54 4c 99 26 0f 50 54")


def _split(first: int, second: int) -> bytes:
    """Two numbers of 12 bits: their low bytes, and then their high nibbles."""
    return bytes([first & 0xFF, second & 0xFF, first >> 8 << 4 | second >> 8])


def _timing(mode: Mode) -> bytes:
    blank = mode.total_width - mode.width, mode.total_height - mode.height
    front, sync, lines = mode.sync or (min(blank[0] // 4, 1023), min(blank[0] // 4, 1023), 1)
    if max(mode.width, mode.height, *blank) > 4095 or not 10 <= mode.pixel_mhz < 655:
        raise LedwallError(
            "an EDID cannot describe this video mode. Give [video] at most 4,095 pixels a side, "
            "and a pixel_mhz from 10 to 655."
        )
    syncs = (
        front & 0xFF,
        sync & 0xFF,
        mode.front_porch << 4 | lines,
        front >> 8 << 6 | sync >> 8 << 4,
    )
    flags = 0x18 | 0x06 * mode.positive_sync  # separate digital syncs
    sizes = _split(mode.width, blank[0]) + _split(mode.height, blank[1])
    return (
        struct.pack("<H", round(100 * mode.pixel_mhz))
        + sizes
        + bytes([*syncs, 0, 0, 0, 0, 0, flags])
    )


def _descriptor(tag: int, content: bytes) -> bytes:
    return bytes([0, 0, 0, tag, 0]) + content.ljust(13, b" ")


def edid_block(mode: Mode) -> bytes:
    """The 128 bytes that offer this mode alone."""
    maker = sum(ord(letter) - 64 << 10 - 5 * n for n, letter in enumerate(_MAKER))
    rates = int(mode.hz), int(mode.hz) + 1, *(int(1e-3 / mode.line_seconds) + n for n in (0, 1))
    limits = bytes(min(max(x, 1), 255) for x in (*rates, int(mode.pixel_mhz / 10) + 1))
    block = b"".join(
        [
            _HEADER + maker.to_bytes(2) + struct.pack("<HI", 1, 0),
            bytes([0, _MODEL_YEAR - 1990, 1, 3]),
            # A digital input, no size, a gamma of 2.2; RGB, sRGB, and a preferred mode.
            bytes([0x80, 0, 0, 120, 0x0E]) + _SRGB_CHROMATICITY,
            bytes(3) + b"\x01" * 16,  # no established or standard modes
            _timing(mode),
            _descriptor(0xFD, limits + b"\0\n"),
            _descriptor(0xFC, b"LED wall\n"),
            _descriptor(0x10, bytes(13)),
            bytes(1),  # the number of extension blocks
        ]
    )
    return block + bytes([-sum(block) % 256])
