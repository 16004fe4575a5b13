"""Models of a panel's column drivers: what each width of LAT does, and when outputs are on."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ...light.curves import Ints

OUTPUTS = 16  # of one chip

# Whether a register's values, in chips that drive this colour, let the outputs on.
Condition = Callable[[Ints, str], NDArray[np.bool_]]


@dataclass(frozen=True)
class ColumnChip:
    """A chip is black until each of its `registers` holds a value that meets the condition.

    Registers are named by the latch width that writes them. A width that is not listed is
    reserved; with no `pixel_widths`, every width latches pixels.
    """

    pixel_widths: tuple[int, ...] = ()
    registers: Mapping[int, Condition] = field(default_factory=dict)
    idle_widths: tuple[int, ...] = ()


def _has_gain(values: Ints, color: str) -> NDArray[np.bool_]:
    return np.asarray(values & 0x07E0 != 0)


def _outputs_on(values: Ints, color: str) -> NDArray[np.bool_]:
    return np.asarray(values & 0x0040 != 0)


def _written(values: Ints, color: str) -> NDArray[np.bool_]:
    return values >= 0


def _as_recommended(values: Ints, color: str) -> NDArray[np.bool_]:
    return np.asarray(values == {"r": 0x7D6B, "g": 0xF16B, "b": 0xED6B}[color])


CHIP_MODELS = {
    "plain": ColumnChip(),
    "fm6126a": ColumnChip((3,), {11: _has_gain, 12: _outputs_on}, idle_widths=(0,)),
    "fm6127": ColumnChip((3,), {11: _has_gain, 12: _outputs_on, 10: _written}, (0, 5)),
    # Register 1 ends in the gain, and register 2 in bits that turn double-edge clocking on.
    "dp3246": ColumnChip(
        (3,), {11: lambda x, _: x & 0xFF != 0, 12: lambda x, _: x & 0b111 == 0}, (0,)
    ),
    "mbi5124": ColumnChip((0, 1), {4: _as_recommended}, idle_widths=(5,)),
}
