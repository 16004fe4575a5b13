"""Column driver chips, as the commands that they need.

The number of rising CLK edges while LAT is high, the latch width, tells a chip what to do with
its shift register. Widths are from the datasheets, and values from rpi-rgb-led-matrix (FM6126A,
FM6127), the MBI5124's datasheet and ESP32-HUB75-MatrixPanel-DMA (DP3246).
"""

import re
from dataclasses import dataclass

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
    latch_width: int = 0  # for pixels; 0 is a pulse after the last bit
    commands: tuple[Command, ...] = ()


_FM6126A = Chip(3, (Command(0x7FFF, 11), Command(0x0040, 12)))

CHIPS = {
    "plain": Chip(),
    "fm6124": Chip(),
    "icn2037": Chip(),
    "fm6126a": _FM6126A,
    "icn2038s": _FM6126A,
    "fm6127": Chip(3, (Command(0xFFCE, 11), Command(0xE062, 12), Command(0x5F00, 10))),
    # The fourth line gives the spare clock that the chip wants after its second register.
    "dp3246": Chip(
        3, (Command(0, 3), Command(0x00FF, 11), Command(0xFF00, 12), Command(0, 0), Command(0, 3))
    ),
    "mbi5124": Chip(0, (Command((0x7D6B, 0xF16B, 0xED6B), 4),)),
}

_SELF_PWM = re.compile(r"icnd?2[01][56][35]|fm63[567]3|mbi5[012]5[1-3]|dp326[45]")


def is_self_pwm(name: str) -> bool:
    """Whether this is a chip with a frame memory, such as ICN2053, FM6353 or MBI5153."""
    return _SELF_PWM.match(name.replace("-", "")) is not None
