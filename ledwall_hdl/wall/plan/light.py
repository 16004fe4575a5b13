"""The plan of a wall's light: its schedule and levels, from which all else follows."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...light.banding import banding
from ...light.curves import Codes, Floats, Ints
from ...light.dimming import FULL_BRIGHTNESS, cycle_refreshes, dimmed_time_on
from ...light.pixels import LUMA_STAGES
from ...light.schedules.schedule import Schedule
from ...light.timetable import Timetable, segment_timetable
from ..camera import USUAL_SHUTTERS, shutter_name
from ..cells import COUNTING, SCANNED, line_slots
from ..description import Wall
from ..panels.cabling import ShiftMap
from .clocks import beat_clocks, exposure_clocks, pulse_clocks, row_quarter_clocks
from .schedule import Scheduler
from .screen import ScreenPlan
from .sweep import Sweep
from .tints import Tints

PIPELINE_CLOCKS = 24  # more than the registers between any wall's input and its pins

# The shares of full light from which flicker is stated.
GAP_SHARES = {"eighth": 1 / 8, "half": 1 / 2}


@dataclass(frozen=True)
class Plan:
    """What a wall will do, worked out without simulating it.

    For a modular screen, `wall` and all that follows from it is one module. Of many cards, it is
    the first.
    """

    wall: Wall
    timetable: Timetable
    line_clocks: int  # the longest time for which the wall takes one line of a first frame
    settle_clocks: int  # from the first frame's last pixel until the pins repeat, at most
    schedule: Schedule | None = None  # of a [panel] that shows bit planes
    screen: ScreenPlan | None = None
    # With [camera] max_brightness: for each brightness, the one that the pulses are dimmed to.
    brightness_scale: Ints | None = None
    cards: Wall | None = None  # the whole wall, if it has [[card]]

    @property
    def whole(self) -> Wall:
        """With all its modules or cards."""
        return self.screen.wall if self.screen else self.cards or self.wall

    @property
    def brightness(self) -> int:
        """To which the pulses are dimmed, at the wall file's own brightness."""
        asked, scale = self.wall.picture.brightness, self.brightness_scale
        return asked if scale is None else int(scale[asked])

    @property
    def levels(self) -> Ints:
        """The level of each of the 256 codes."""
        return self.wall.levels()

    @cached_property
    def tints(self) -> Tints:
        return Tints(self.wall)

    @property
    def led_curves(self) -> Ints:
        """The levels of the 256 greys, with a row for each kind of LED that shows the picture."""
        if not self.wall.matrix:
            return self.tints.shown_curves
        greys = np.arange(256, dtype=np.uint8).repeat(3).reshape(1, 256, 3)
        return self.led_levels(greys).reshape(256, -1).T

    @property
    def white_levels(self) -> int:
        """The sum of all LEDs' levels on white."""
        if self.wall.matrix:
            return self.wall.width * self.wall.height * int(self.led_curves[:, -1].sum())
        return self.tints.white_levels

    def led_levels(self, picture: Codes) -> Ints:
        """Each LED's level, as [y, x, LED of the pixel], for a picture given as [y, x, RGB]."""
        if self.wall.matrix:
            return self.wall.group.levels(picture, self.levels)
        return self.tints.levels(picture)

    def shift_map(self) -> ShiftMap:
        """Where each pixel of a [panel] wall is shifted out."""
        assert self.wall.panel is not None
        return self.wall.cabling.shift_map(self.wall.panel.panel_map, self.wall.line_length)

    @property
    def full_level(self) -> int:
        return self.wall.full_level

    @property
    def rows(self) -> int:
        """That take turns to be lit."""
        return self.wall.panel.panel_map.addresses if self.wall.panel else 1

    @property
    def scans(self) -> int:
        """Of all rows, in a refresh."""
        return len(self.schedule.subframes) if self.schedule else 1

    @property
    def lag_clocks(self) -> int:
        """For which the panels hold a frame before they show it."""
        return 0

    @property
    def rounding_levels(self) -> float:
        """The most by which dimming leaves an LED too bright."""
        return 0

    @property
    def shortest_pulse_clocks(self) -> float:
        loss = self.schedule.timing.loss_clocks if self.schedule else 0
        return int(self.timetable.pulses[:, 2].min()) + loss

    def steady_from(self, clock: int) -> int:
        """When the light repeats, at the latest, if the first frame is in at `clock`."""
        return clock + self.settle_clocks

    def refreshes(self, brightness: int) -> int:
        """After which the light of a still picture repeats."""
        return cycle_refreshes(brightness)

    def time_on(self, brightness: int, picture: Codes | None = None) -> Ints | Floats:
        """The clocks that each LED is on in so many refreshes: by `picture`, or for each grey."""
        if picture is not None:
            levels = self.led_levels(picture)
        else:
            levels = self.levels[None] if self.wall.matrix else self.led_curves
        return dimmed_time_on(self.timetable, levels, brightness)

    @property
    def clock_hz(self) -> float:
        return self.wall.timing.clock_mhz * 1e6

    @property
    def refresh_hz(self) -> float:
        """How often every LED shows its whole level."""
        return self.clock_hz / self.timetable.period

    def banding(self, *shutters: float) -> list[float]:
        """For each shutter time, in seconds: how much a camera's record of a grey varies.

        It is a share of that grey's light, at the wall file's brightness.
        """
        exposures = [exposure_clocks(self.wall.timing, seconds) for seconds in shutters]
        curves = np.unique(self.led_curves, axis=0)
        return list(map(float, banding(self.timetable, curves, exposures, self.brightness)))

    @property
    def usual_shutters(self) -> list[float]:
        """With those that the wall file names, from the slowest."""
        asked = self.wall.camera.shutters if self.wall.camera else ()
        by_name = {shutter_name(seconds): seconds for seconds in (*USUAL_SHUTTERS, *asked)}
        return sorted(by_name.values(), reverse=True)

    @cached_property
    def usual_banding(self) -> dict[str, float]:
        """At each of them, by its name."""
        names = map(shutter_name, self.usual_shutters)
        return dict(zip(names, self.banding(*self.usual_shutters), strict=True))

    def _levels_from(self, share: float) -> Ints:
        return self.led_curves[self.led_curves >= share * self.full_level]

    def longest_gap(self, share: float) -> int:
        """The longest dark time, in clocks, of any LED at `share` of full light or more."""
        return self.timetable.longest_gap(self._levels_from(share).tolist())


def readying_clocks(wall: Wall) -> int:
    """By which panels' rows and their current budget may hold the first frame up."""
    assert wall.panel is not None
    shifter, clocks = wall.panel.addressing.shifter, 0
    if shifter and shifter.steps:  # stray tokens are cleared after reset
        clocks += shifter.clocks(wall.panel.panel_map.addresses, row_quarter_clocks(wall.timing))
    if wall.power.budget_a:  # the frame's brightness is counted up
        clocks += FULL_BRIGHTNESS + PIPELINE_CLOCKS
    return clocks


def plan_panel(wall: Wall) -> Plan:
    """Of a screen, the plan of one module."""
    schedule, brightness_scale = Scheduler(wall).schedule()
    timing = schedule.timing
    settle = schedule.lead_clocks + timing.shortest_step_clocks + timing.dark_clocks()
    settle += PIPELINE_CLOCKS + readying_clocks(wall)
    module = wall.module
    return Plan(
        module, schedule.timetable(), module.width, settle, schedule, None, brightness_scale
    )


def plan_matrix(wall: Wall) -> Plan:
    assert wall.matrix is not None
    cell, depth, beat = wall.matrix.cell, wall.picture.depth, beat_clocks(wall)
    compare = cell in COUNTING or wall.matrix.modulation == "pulse-width"
    if wall.matrix.is_on_chains:
        sweep = Sweep.of(wall)
        timetable = sweep.timetable(depth, compare=compare)
        # Latch cells stay dark for a refresh, in which stray ones leave their row register.
        settle = 2 * sweep.slot + (cell == "latch") * timetable.period + PIPELINE_CLOCKS * beat
        return Plan(wall, timetable, wall.width, settle)

    if compare:
        segments = [(slot, 1) for slot in range((1 << depth) - 1)]
    else:
        segments = [(plane, 1 << plane) for plane in range(depth)]
    if cell in SCANNED:
        # A slot is one sweep of a module, slowed if that is shorter than the shortest pulse.
        words = wall.width * wall.height // wall.matrix.bands
        slot = words * -(-pulse_clocks(wall.timing) // words)
        timetable = segment_timetable(segments, 1 << depth, slot, compare=compare)
        return Plan(wall, timetable, wall.width, slot + PIPELINE_CLOCKS)

    slot_beats = -(-pulse_clocks(wall.timing) // beat)
    segments, slots = segments if compare else segments[::-1], line_slots(cell, depth, slot_beats)
    timetable = segment_timetable(segments, slots, slot_beats * beat, compare=compare)
    line = (wall.width + 1) * beat + timetable.period
    # Up to three lines can be on their way in; the last is then written, and then shown. A mono
    # wall has a few more pixels in its curve.
    lines = 5 + -(-LUMA_STAGES // wall.width) * (wall.matrix.pixel == "mono")
    return Plan(wall, timetable, line, lines * line + PIPELINE_CLOCKS * beat)
