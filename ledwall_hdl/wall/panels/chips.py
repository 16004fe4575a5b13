"""Column driver chips, as the commands that they need.

The number of rising CLK edges while LAT is high, the latch width, tells a chip what to do with
its shift register. Widths are from the datasheets, and values from rpi-rgb-led-matrix (FM6126A,
FM6127), the MBI5124's datasheet and ESP32-HUB75-MatrixPanel-DMA (DP3246).
"""

from dataclasses import dataclass, replace

from .part_numbers import part_number

CHIP_BITS = 16


@dataclass(frozen=True)
class Command:
    """A line that gives every chip `value`, or its colour's one of (red, green, blue)."""

    value: int | tuple[int, int, int]
    width: int  # 0 leaves LAT low

    def for_color(self, color: str) -> int:
        return self.value if isinstance(self.value, int) else self.value["rgb".index(color)]


@dataclass(frozen=True)
class Chip:
    """Chips of one `kind` take the same commands. The limits are those of working panels."""

    kind: str = "plain"
    latch_width: int = 0  # for pixels; 0 is a pulse after the last bit
    commands: tuple[Command, ...] = ()
    max_shift_mhz: float = 20  # from Adafruit Protomatter's README
    min_pulse_ns: float = 40


# It was stable at 15 MHz and not at 20 in SmartMatrix's issue 78.
_FM6126A = Chip("fm6126a", 3, (Command(0x7FFF, 11), Command(0x0040, 12)), max_shift_mhz=15)
_PLAIN = (
    "74hc595 cyt62726 dp5020 dp5125 jxi5020 mbi5020 mbi5024 mbi5026 sm16106 sm16126 sm16206 "
    "sm16208 tc5020"
)

# By part number.
_CHIPS = {
    **dict.fromkeys(["plain", *_PLAIN.split()], Chip()),
    "fm6124": Chip(min_pulse_ns=30),
    "icn2037": Chip(min_pulse_ns=60),  # by its datasheet V1.1; V2.0 has 40
    "mbi5025": Chip(min_pulse_ns=400),
    "fm6126": _FM6126A,
    "icn2038": replace(_FM6126A, max_shift_mhz=20),
    "fm6127": Chip("fm6127", 3, (Command(0xFFCE, 11), Command(0xE062, 12), Command(0x5F00, 10))),
    # The fourth line gives the spare clock that the chip wants after its second register.
    "dp3246": Chip(
        "dp3246",
        3,
        (Command(0, 3), Command(0x00FF, 11), Command(0xFF00, 12), Command(0, 0), Command(0, 3)),
    ),
    "mbi5124": Chip("mbi5124", 0, (Command((0x7D6B, 0xF16B, 0xED6B), 4),), min_pulse_ns=50),
}
KINDS = list(dict.fromkeys(chip.kind for chip in _CHIPS.values()))


def find_chip(printed: str) -> Chip | None:
    return _CHIPS.get(part_number(printed) or printed)
