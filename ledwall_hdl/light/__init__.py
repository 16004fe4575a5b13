"""The mathematics of light: curves, schedules and the test card. No gateware."""

from .card import draw_test_card
from .curves import curve_levels

__all__ = ["curve_levels", "draw_test_card"]
