"""The current that a wall draws, and the brightness at which it keeps to its budget."""

from fractions import Fraction
from math import ceil

from ...errors import LedwallError
from ...light.dimming import FULL_BRIGHTNESS
from .light import Plan


class Current:
    """`budget` is the most that a frame's levels may add up to, times its brightness."""

    def __init__(self, plan: Plan) -> None:
        wall, power, timetable = plan.wall, plan.wall.power, plan.timetable
        self._wall, self._asked = wall, plan.brightness
        # The mean current of an LED at level 1, and the sum of all LEDs' levels on white.
        share = Fraction(timetable.unit) / timetable.period
        self.level_amperes = Fraction(str(power.led_ma)) / 1000 * share
        self.white_levels = plan.white_levels
        self.budget = unlimited = FULL_BRIGHTNESS * self.white_levels
        if power.budget_a is not None:
            self.budget = int(FULL_BRIGHTNESS * Fraction(str(power.budget_a)) / self.level_amperes)
        self.is_limited = self.budget < unlimited
        self._rounding = ceil(FULL_BRIGHTNESS * plan.rounding_levels * wall.led_count)
        self.budget -= self._rounding * self.is_limited

    def brightness(self, level_sum: int) -> int:
        """At which a frame whose levels add up to this is shown: the file's, or the budget's."""
        return min(self._asked, self.budget // level_sum) if level_sum else self._asked

    def require_workable(self) -> None:
        if self.budget < self.white_levels:
            least = float(
                (self.white_levels + self._rounding) * self.level_amperes / FULL_BRIGHTNESS
            )
            raise LedwallError(
                f"[power] budget_a is {self._wall.power.budget_a:g}, but white draws {least:.3g} A "
                "at the lowest brightness. Raise it; it is in amperes."
            )
