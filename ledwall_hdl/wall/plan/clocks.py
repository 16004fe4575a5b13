"""A wall file's times as whole numbers of core clocks. A limit is never cut short."""

from fractions import Fraction
from math import ceil

from ..description import Wall
from ..timing import Timing

DEFAULT_SHIFT_MHZ = 24
DEFAULT_OUTSIDE_MHZ = 8  # for outside cells: a chain of 74HC chips on loose wires, at 3.3 V
CLK_PHASE_NS = 20  # the least high and low time of CLK in the FM6124 and ICN2037 datasheets


def _exact(value: float) -> Fraction:
    """The decimal that the user wrote, so that 125 ns at 48 MHz is 6 clocks and not 7."""
    return Fraction(str(value))


def clocks(timing: Timing, time_ns: float) -> int:
    """The fewest clocks that last `time_ns`."""
    return ceil(_exact(time_ns) * _exact(timing.clock_mhz) / 1000)


def pulse_clocks(timing: Timing) -> int:
    """The shortest light pulse."""
    return max(clocks(timing, timing.min_pulse_ns), 1)


def loss_clocks(timing: Timing) -> int:
    """What the chips swallow of a pulse. It is rounded to the nearest clock."""
    return int(_exact(timing.pulse_loss_ns or 0) * _exact(timing.clock_mhz) / 1000 + Fraction(1, 2))


def exposure_clocks(timing: Timing, seconds: float) -> int:
    return max(round(seconds * timing.clock_mhz * 1e6), 1)


def period_clocks(timing: Timing, most_mhz: float) -> int:
    """The shortest period of a clock for the chips that keeps to this rate, and to their limits."""
    return max(ceil(_exact(timing.clock_mhz) / _exact(most_mhz)), 2 * clocks(timing, CLK_PHASE_NS))


def shift_clocks(timing: Timing, default_mhz: float = DEFAULT_SHIFT_MHZ) -> int:
    return period_clocks(timing, timing.shift_mhz or default_mhz)


def beat_clocks(wall: Wall) -> int:
    """The time that a matrix's controller takes for each strobe: a cycle, or a shift period."""
    assert wall.matrix is not None
    return shift_clocks(wall.timing, DEFAULT_OUTSIDE_MHZ) if wall.matrix.is_outside else 1


def row_quarter_clocks(timing: Timing) -> int:
    """A quarter of the row clock's period. That clock is never faster than the shift clock."""
    quarter = ceil(_exact(timing.clock_mhz) / _exact(timing.row_clock_mhz) / 4)
    return max(quarter, ceil(shift_clocks(timing) / 4))


def row_change_clocks(wall: Wall) -> int:
    """The time to shift a panel's next row in, if its rows hang on a register."""
    assert wall.panel is not None
    shifter, rows = wall.panel.addressing.shifter, wall.panel.panel_map.addresses
    return shifter.clocks(shifter.pulses(rows), row_quarter_clocks(wall.timing)) if shifter else 0
