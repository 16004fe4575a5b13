"""The mathematics of light: its laws, curves, schedules and the test card. No gateware."""

from .curves import curve_levels
from .laws import (
    logic_time_integral,
    passive_matrix_voltages,
    talbot_brightness,
    weber_fechner_levels,
)
from .test_card import draw_test_card

__all__ = [
    "curve_levels",
    "draw_test_card",
    "logic_time_integral",
    "passive_matrix_voltages",
    "talbot_brightness",
    "weber_fechner_levels",
]
