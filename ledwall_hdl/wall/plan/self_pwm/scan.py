"""The scan of self-PWM panels as data: when the row changes, and what OE does on each."""

from dataclasses import dataclass, replace

from ....errors import LedwallError
from ...description import Wall
from ...panels.self_pwm.cycles import LONG_PULSE_CLOCKS, ROW_PULSE_CLOCKS
from ...panels.self_pwm.tuning import Tuning
from ..clocks import clocks, period_clocks, row_change_clocks, shift_clocks


@dataclass(frozen=True)
class Burst:
    """So many `pulses` on OE. The last is high for `last_high` clocks, the others half a period."""

    pulses: int
    last_high: int


@dataclass(frozen=True)
class Scan:
    """`passes` over `rows` rows. Times count core clocks.

    A row begins with a burst, whose pulses are `pulse_clocks` apart. The next row is selected
    `hold` clocks after that beginning, and begins `lead` clocks later. A row pulse is a burst of
    one. Each step of a grey value adds `step_clocks` of light.
    """

    rows: int
    passes: int
    first: Burst  # of the first row after a VSYNC
    other: Burst
    pulse_clocks: int
    hold: int
    lead: int
    step_clocks: float
    inverted: bool = False

    @property
    def row_clocks(self) -> int:
        return self.hold + self.lead

    @property
    def clocks(self) -> int:
        return self.passes * self.rows * self.row_clocks


def _least_lead(wall: Wall) -> int:
    """Until the next row is selected, and the one before is off."""
    return row_change_clocks(wall) + max(clocks(wall.timing, wall.timing.blanking_ns), 1)


def _row_pulses(wall: Wall, tuning: Tuning, rows: int, row_clocks: int) -> Scan:
    assert wall.panel is not None
    cycle, beat = tuning.cycle, shift_clocks(wall.timing)
    least = -(-_least_lead(wall) // beat)
    lead, hold = max(tuning.chip.lead_clocks, least), max(tuning.hold_clocks, cycle.busy)
    if given := wall.timing.row_clocks:
        if given < cycle.busy + least:
            raise LedwallError(
                f"[timing] row_clocks is {given}, and a row needs {cycle.busy} for its light and "
                f"{least} to change. Raise it to {cycle.busy + least}, or leave it out."
            )
        lead = min(lead, given - cycle.busy)
        hold = given - lead
    first, other = (Burst(1, width * beat) for width in (LONG_PULSE_CLOCKS, ROW_PULSE_CLOCKS))
    times = beat, max(hold * beat, row_clocks - lead * beat), lead * beat
    step = cycle.light * beat / cycle.steps
    return Scan(rows, cycle.passes, first, other, *times, step, bool(wall.panel.inverted_row_pulse))


def _grey_clock(wall: Wall, tuning: Tuning, rows: int, row_clocks: int) -> Scan:
    """A longer row gets a slower grey clock, so that it keeps its light."""
    chip, cycle, timing, beat = tuning.chip, tuning.cycle, wall.timing, shift_clocks(wall.timing)
    assert chip.max_grey_mhz is not None
    high, low = (clocks(timing, time_ns) for time_ns in chip.last_pulse_ns)
    lead = max(chip.lead_clocks * beat, _least_lead(wall), low)
    pulses, even = cycle.busy + cycle.leading, 1 + cycle.both_edges
    quickest = period_clocks(timing, timing.grey_mhz or chip.max_grey_mhz)
    period = max(quickest + quickest % even, (row_clocks - lead - high) // pulses // even * even)
    burst = Burst(cycle.busy, max(period // 2, high))
    hold = max(pulses * period + high, row_clocks - lead)
    hold += -(hold + lead) % beat
    if chip.slowest_grey and hold + lead > chip.slowest_grey * beat * cycle.busy:
        raise LedwallError(
            f"the {chip.kind.upper()} stores pixels only if its grey clock has 1/"
            f"{chip.slowest_grey} of CLK's rate, and this wall's would be slower. Shorten the "
            "chain, raise [timing] grey_mhz or refresh_hz, or lower shift_mhz."
        )
    step = cycle.light * period / cycle.steps
    return Scan(rows, cycle.passes, replace(burst, pulses=pulses), burst, period, hold, lead, step)


def plan_scan(wall: Wall, row_clocks: int = 0) -> Scan:
    """The quickest whose rows take `row_clocks` or more, which are whole periods of CLK."""
    assert wall.panel is not None
    tuning = wall.tuning
    assert tuning is not None
    kind = _grey_clock if tuning.chip.max_grey_mhz else _row_pulses
    return kind(wall, tuning, wall.panel.panel_map.addresses, row_clocks)
