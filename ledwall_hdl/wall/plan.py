"""The plan: a wall's schedule and memory, from which its gateware and its figures follow."""

from dataclasses import dataclass

from ..errors import LedwallError
from ..light.curves import Ints, curve_levels
from ..light.split_planes import LineTiming, SplitPlanes, split_planes
from ..light.timetable import Timetable, segment_timetable
from .cells import COUNTING, SCANNED, cell_bits, line_slots
from .clocks import clocks, pulse_clocks, shift_clocks
from .description import Wall

MIN_REFRESH_HZ = 1
PIPELINE_CLOCKS = 16  # more than the registers between any wall's input and its pins

# The shares of full light from which flicker is stated.
GAP_SHARES = {"eighth": 1 / 8, "half": 1 / 2}


@dataclass(frozen=True)
class Plan:
    """What a wall will do, worked out without simulating it."""

    wall: Wall
    timetable: Timetable
    storage_bits: int  # in frame RAM and in cells
    line_clocks: int  # the longest time for which the wall takes one line of a first frame
    settle_clocks: int  # from the first frame's last pixel until the pins repeat, at most
    schedule: SplitPlanes | None = None  # of a [panel]

    @property
    def levels(self) -> Ints:
        """The level of each of the 256 codes."""
        return curve_levels(self.wall.picture.curve, self.wall.picture.depth)

    @property
    def full_level(self) -> int:
        return (1 << self.wall.picture.depth) - 1

    @property
    def clock_hz(self) -> float:
        return self.wall.timing.clock_mhz * 1e6

    @property
    def refresh_hz(self) -> float:
        """How often every LED shows its whole level."""
        return self.clock_hz / self.timetable.period

    def longest_gap(self, share: float) -> int:
        """The longest dark time, in clocks, of any LED at `share` of full light or more."""
        group = self.wall.group
        levels = [int(x) for led in range(len(group.colors)) for x in group.share(led, self.levels)]
        return self.timetable.longest_gap(x for x in levels if x >= share * self.full_level)


def plan_wall(wall: Wall) -> Plan:
    """Plan a wall, or raise `LedwallError` if its timing cannot work."""
    plan = _plan_panel(wall) if wall.panel else _plan_matrix(wall)
    if plan.refresh_hz < MIN_REFRESH_HZ:
        raise LedwallError(
            f"one refresh would take {1 / plan.refresh_hz:.3g} s, so the wall would blink. "
            "Lower [picture] depth or [timing] min_pulse_ns, or use a faster clock."
        )
    return plan


def _plan_panel(wall: Wall) -> Plan:
    assert wall.panel is not None
    timing = LineTiming(
        columns=wall.width,
        shift_clocks=shift_clocks(wall.timing),
        unit_clocks=pulse_clocks(wall.timing),
        blanking_clocks=clocks(wall.timing, wall.timing.blanking_ns),
    )
    rows = wall.panel.height // 2
    schedule = split_planes(timing, rows, wall.picture.depth, wall.picture.subframes)
    return Plan(
        wall,
        schedule.timetable(),
        storage_bits=2 * wall.width * wall.height * 24,
        line_clocks=wall.width,
        settle_clocks=timing.line_clocks + timing.dark_clocks + PIPELINE_CLOCKS,
        schedule=schedule,
    )


def _plan_matrix(wall: Wall) -> Plan:
    assert wall.matrix is not None
    cell, depth, pixels = wall.matrix.cell, wall.picture.depth, wall.width * wall.height
    bits = wall.led_count * cell_bits(cell, depth)
    compare = cell in COUNTING or wall.matrix.modulation == "pulse-width"
    if compare:
        segments = [(slot, 1) for slot in range((1 << depth) - 1)]
    else:
        segments = [(plane, 1 << plane) for plane in range(depth)]

    if cell in SCANNED:
        # A slot is one sweep of a module, slowed if that is shorter than the shortest pulse.
        words = pixels // wall.matrix.bands
        slot = words * -(-pulse_clocks(wall.timing) // words)
        timetable = segment_timetable(segments, 1 << depth, slot, compare=compare)
        return Plan(
            wall, timetable, bits + wall.led_count * depth, wall.width, slot + PIPELINE_CLOCKS
        )

    slot = pulse_clocks(wall.timing)
    segments = segments if compare else segments[::-1]
    timetable = segment_timetable(segments, line_slots(cell, depth, slot), slot, compare=compare)
    line = wall.width + timetable.period + 1
    # Up to three lines can be on their way in; the last is then written, and then shown.
    return Plan(wall, timetable, bits, line, 5 * line + PIPELINE_CLOCKS)
