"""The 8b/10b code of IEEE 802.3, clause 36, as tables. A symbol's bit 0 is sent first."""

import numpy as np

from ...light.curves import Ints
from ...wall.link_format import ERROR, IDLE, LINE, SHOW

CONTROLS = IDLE, LINE, SHOW, ERROR
CONTROL, INVALID = 1 << 8, 1 << 9  # beside the byte, in a decoded symbol

# The blocks abcdei and fghj, as they are sent when the running disparity is negative.
_SIX = (
    "100111", "011101", "101101", "110001", "110101", "101001", "011001", "111000",
    "111001", "100101", "010101", "110100", "001101", "101100", "011100", "010111",
    "011011", "100011", "010011", "110010", "001011", "101010", "011010", "111010",
    "110011", "100110", "010110", "110110", "001110", "101110", "011110", "101011",
)  # fmt: skip
_FOUR = "1011", "1001", "0101", "1100", "1101", "1010", "0110", "1110"


def _block(bits: str, positive: bool) -> tuple[str, bool]:
    """A block as it is sent at this disparity, and the disparity after it."""
    balanced = 2 * bits.count("1") == len(bits)
    if positive and (not balanced or bits in ("111000", "1100")):
        bits = bits.translate(str.maketrans("01", "10"))
    return bits, positive == balanced


def encode(byte: int, control: bool, positive: bool) -> tuple[int, bool]:
    """The symbol, and whether the running disparity is positive after it."""
    high, low = divmod(byte, 32)
    six, middle = _block("001111" if control and low == 28 else _SIX[low], positive)
    four = _FOUR[high]
    if high == 7 and (control or six.endswith("00" if middle else "11")):
        four = "0111"  # in data, this avoids a run of five
    if control and high == 5:
        four = "1010" if middle else "0101"
    four, after = _block(four, middle)
    return int((six + four)[::-1], 2), after


def encoding_table(*, controls: bool) -> Ints:
    """By (byte, positive, control) from bit 0: the symbol, and above it the new disparity."""
    entries = [
        encode(byte if byte in CONTROLS or not control else ERROR, control, positive)
        for control in (False, True)[: 1 + controls]
        for positive in (False, True)
        for byte in range(256)
    ]
    return np.array([symbol | after << 10 for symbol, after in entries])


def decoding_table() -> Ints:
    """By symbol: its byte, with `CONTROL` or `INVALID`."""
    table = np.full(1024, INVALID)
    for value in (*range(256), *(CONTROL | byte for byte in CONTROLS)):
        for positive in (False, True):
            table[encode(value & 0xFF, value >= CONTROL, positive)[0]] = value
    return table
