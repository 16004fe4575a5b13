"""The plan: a wall's schedule and memory, from which its gateware and its figures follow."""

from dataclasses import dataclass, replace
from fractions import Fraction

import numpy as np

from ...errors import LedwallError
from ...light.curves import Codes, Ints, curve_levels
from ...light.dimming import FULL_BRIGHTNESS
from ...light.split_planes import LineTiming, SplitPlanes, split_planes
from ...light.timetable import Timetable, segment_timetable
from ..cells import COUNTING, SCANNED, cell_bits, line_slots
from ..description import Wall
from ..network import DDP_PAYLOAD_BYTES, LINE_HZ, PACKET_EXTRA_BYTES
from ..panels.chips import CHIP_BITS
from ..panels.layout import Places
from .clocks import clocks, pulse_clocks, row_quarter_clocks, shift_clocks
from .screen import ScreenPlan

MIN_REFRESH_HZ = 1
MIN_NETWORK_MHZ = 43  # a pixel a clock, and the division that begins each packet
PIPELINE_CLOCKS = 24  # more than the registers between any wall's input and its pins

# The shares of full light from which flicker is stated.
GAP_SHARES = {"eighth": 1 / 8, "half": 1 / 2}


@dataclass(frozen=True)
class Plan:
    """What a wall will do, worked out without simulating it.

    For a modular screen, `wall` and all that follows from it is one module.
    """

    wall: Wall
    timetable: Timetable
    storage_bits: int  # in frame RAM and in cells
    line_clocks: int  # the longest time for which the wall takes one line of a first frame
    settle_clocks: int  # from the first frame's last pixel until the pins repeat, at most
    schedule: SplitPlanes | None = None  # of a [panel]
    screen: ScreenPlan | None = None

    @property
    def levels(self) -> Ints:
        """The level of each of the 256 codes."""
        return curve_levels(self.wall.picture.curve, self.wall.picture.depth)

    @property
    def color_levels(self) -> dict[str, Ints]:
        """The same for "r", "g" and "b", after the white balance."""
        picture = self.wall.picture
        gains = zip("rgb", picture.white_balance, strict=True)
        return {color: curve_levels(picture.curve, picture.depth, gain) for color, gain in gains}

    def led_levels(self, picture: Codes) -> Ints:
        """Each LED's level, as [y, x, LED of the pixel], for a picture given as [y, x, RGB]."""
        if self.wall.matrix:
            return self.wall.group.levels(picture, self.levels)
        return np.stack(list(self.color_levels.values()))[range(3), picture]

    @property
    def level_amperes(self) -> Fraction:
        """The mean current of an LED at level 1."""
        share = Fraction(self.timetable.unit, self.timetable.period)
        return share * Fraction(str(self.wall.power.led_ma)) / 1000

    @property
    def level_budget(self) -> int | None:
        """The most that a frame's levels may add up to, times its brightness."""
        if self.wall.power.budget_a is None:
            return None
        return int(FULL_BRIGHTNESS * Fraction(str(self.wall.power.budget_a)) / self.level_amperes)

    @property
    def white_levels(self) -> int:
        """The sum of all LEDs' levels on white."""
        pixel = self.led_levels(np.full((1, 1, 3), 255, dtype=np.uint8))
        return self.wall.width * self.wall.height * int(pixel.sum())

    @property
    def limits_current(self) -> bool:
        """Whether some frame could be over the budget."""
        return (
            self.level_budget is not None
            and self.level_budget < FULL_BRIGHTNESS * self.white_levels
        )

    @property
    def carry_clocks(self) -> int:
        """The longest that a receiving card takes to copy its frame between the scanner's reads."""
        if self.schedule is None:
            return 0
        timing = self.schedule.timing
        positions = timing.columns * self.schedule.rows * 2 * self.wall.layout.parallel
        return -(-positions * timing.shift_clocks // (timing.shift_clocks - 1)) + PIPELINE_CLOCKS

    @property
    def network_frame_seconds(self) -> float:
        """The least time between whole frames of DDP at which a card is sure to show each."""
        pixels = self.wall.width * self.wall.height
        packets = -(-3 * pixels // DDP_PAYLOAD_BYTES)
        burst = max(
            (3 * pixels + packets * PACKET_EXTRA_BYTES) / LINE_HZ,
            (pixels + 32 * packets) / self.clock_hz,
        )
        recount = (self.carry_clocks + self.settle_clocks) * self.limits_current
        return burst + (self.timetable.period + self.carry_clocks + recount) / self.clock_hz

    def brightness(self, level_sum: int) -> int:
        """At which a frame whose levels add up to this is shown: the file's, or the budget's."""
        asked, budget = self.wall.picture.brightness, self.level_budget
        return asked if budget is None or not level_sum else min(asked, budget // level_sum)

    def workable_screen(self) -> ScreenPlan:
        """`screen`, for gateware that needs one which its links and modules can keep up with."""
        if self.screen is None:
            raise ValueError("the plan must be of a wall with [modules]")
        self.screen.require_workable()
        return self.screen

    def places(self) -> Places:
        """Where each pixel of a [panel] wall is shifted out."""
        assert self.wall.panel is not None
        assert self.schedule is not None
        layout, panel = self.wall.layout, self.wall.panel.panel_map
        return layout.places(panel, self.schedule.timing.columns - layout.chain * panel.length)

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
        greys = np.arange(256, dtype=np.uint8).repeat(3).reshape(1, 256, 3)
        levels = self.led_levels(greys).ravel().tolist()
        return self.timetable.longest_gap(x for x in levels if x >= share * self.full_level)


def plan_wall(wall: Wall) -> Plan:
    """Plan a wall, or raise `LedwallError` if its timing cannot work."""
    plan = (_plan_panel if wall.panel else _plan_matrix)(wall.module)
    if plan.refresh_hz < MIN_REFRESH_HZ:
        raise LedwallError(
            f"one refresh would take {1 / plan.refresh_hz:.3g} s, so the wall would blink. "
            "Lower [picture] depth or [timing] min_pulse_ns, or use a faster clock."
        )
    if plan.level_budget is not None and plan.level_budget < plan.white_levels:
        least = float(plan.white_levels * plan.level_amperes / FULL_BRIGHTNESS)
        raise LedwallError(
            f"[power] budget_a is {wall.power.budget_a:g}, but white draws {least:.3g} A at the "
            "lowest brightness. Raise it; it is in amperes."
        )
    if wall.network and wall.timing.clock_mhz < MIN_NETWORK_MHZ:
        raise LedwallError(
            f"a {wall.timing.clock_mhz:g} MHz clock cannot keep up with a gigabit [network]. "
            f"Raise [timing] clock_mhz to {MIN_NETWORK_MHZ}."
        )
    if wall.modules:
        taking = (plan.wall.height + 1) * plan.line_clocks + plan.settle_clocks
        return replace(plan, screen=ScreenPlan(wall, wall.modules, plan.timetable.period, taking))
    return plan


def _plan_panel(wall: Wall) -> Plan:
    assert wall.panel is not None
    panel, chip, shifter = wall.panel.panel_map, wall.panel.chip, wall.panel.addressing.shifter
    rows, columns = panel.addresses, wall.layout.chain * panel.length
    if chip.commands:  # every chip needs its whole register, and clocks ahead of pixels are free
        columns += -columns % CHIP_BITS
    quarter = row_quarter_clocks(wall.timing)
    timing = LineTiming(
        columns=columns,
        shift_clocks=shift_clocks(wall.timing),
        unit_clocks=pulse_clocks(wall.timing),
        blanking_clocks=clocks(wall.timing, wall.timing.blanking_ns),
        latch_width=chip.latch_width,
        row_clocks=shifter.clocks(shifter.pulses(rows), quarter) if shifter else 0,
    )
    # Commands wait for one line, in which the last pulse of the refresh before ends.
    dark_lines = len(chip.commands) + bool(chip.commands)
    schedule = split_planes(timing, rows, wall.picture.depth, wall.picture.subframes, dark_lines)

    settle = (dark_lines + 1) * timing.shortest_step_clocks + timing.dark_clocks() + PIPELINE_CLOCKS
    if shifter and shifter.steps:  # stray tokens are cleared after reset
        settle += shifter.clocks(rows, quarter)
    if wall.power.budget_a:  # the frame's brightness is counted up
        settle += FULL_BRIGHTNESS + PIPELINE_CLOCKS
    return Plan(
        wall,
        schedule.timetable(),
        storage_bits=2 * columns * rows * 2 * wall.layout.parallel * 24,
        line_clocks=wall.width,
        settle_clocks=settle,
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
