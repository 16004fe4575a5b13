"""The laws of light and of the eye on which the published designs rest."""

import math
from collections.abc import Iterable


def logic_time_integral(segments: Iterable[tuple[int, float]]) -> float:
    """The integral of a logic-time function, given as (logic value, duration) segments.

    For an LED the values are 0 and 1, and the integral is its time on.
    """
    total = 0.0
    for value, duration in segments:
        if value < 0 or duration < 0:
            raise ValueError(f"values and durations must not be negative, not {(value, duration)}")
        total += value * duration
    return total


def talbot_brightness(time_on: float, period: float, peak: float = 1.0) -> float:
    """What the eye sees of a light of brightness `peak` that pulses faster than it can follow."""
    if not 0 <= time_on <= period or period <= 0:
        raise ValueError(f"time_on must lie within a positive period, not {time_on} of {period}")
    return peak * time_on / period


def weber_fechner_levels(contrast: float, step: float = 0.02) -> float:
    """The levels that the eye tells apart in a `contrast`, if it sees a change by `step`."""
    if contrast < 1 or step <= 0:
        raise ValueError(f"contrast must be 1 or more and step above 0, not {contrast} and {step}")
    return math.log(contrast) / math.log1p(step)


def passive_matrix_voltages(size: int, volts: float = 1.0) -> tuple[float, float]:
    """The stray voltages in a passive `size` x `size` matrix with `volts` on one element.

    Returns the voltage on the other elements of its row and column, and that on all the rest,
    for equal resistances and floating unselected lines. The first nears half of `volts`, so
    a cross shows unless the LEDs' threshold is above that.
    """
    if size < 2:
        raise ValueError(f"size must be 2 or more, not {size!r}")
    return volts * (size - 1) / (2 * size - 1), volts / (2 * size - 1)
