"""The plan of the light of self-PWM panels."""

from dataclasses import dataclass

import numpy as np

from ....light.banding import FIRST_CODE
from ....light.curves import Codes, Floats, Ints
from ....light.dimming import FULL_BRIGHTNESS
from ....light.scrambling import Scrambling
from ....light.timetable import Timetable
from ...description import Wall
from ...panels.chips import CHIP_BITS
from ...panels.self_pwm.tuning import Tuning
from ..clocks import exposure_clocks
from ..light import PIPELINE_CLOCKS, Plan, readying_clocks
from ..tints import Tints
from .upload import Upload, plan_upload

MOST_PLACES = 4  # each takes the dimmer a cycle, and a word may have only 32


@dataclass(frozen=True, kw_only=True)
class SelfPwmPlan(Plan):
    """A refresh is a frame, and the timetable's pulses are the segments that a chip may fill."""

    upload: Upload
    tuning: Tuning

    @property
    def scans(self) -> int:
        return self.upload.scan.passes

    @property
    def _level_greys(self) -> int:
        return 1 << self.tuning.depth - self.wall.picture.depth

    @property
    def places(self) -> int:
        """Of a grey value's fraction, which are kept so that dimming rounds only once."""
        return min(CHIP_BITS - self.tuning.depth, MOST_PLACES)

    def greys(self, places: int) -> Tints:
        """Curves of grey values with so many binary places. Each rounds to its level's value."""

        def curve(gain: float) -> Ints:
            whole = self.wall.levels(gain) * self._level_greys << places
            if self._level_greys > 1 or not places:
                return whole
            half = 1 << places - 1
            return self.wall.levels(gain * 2 * half).clip(whole - half, whole + half - 1)

        return Tints(self.wall, curve)

    @property
    def start_clocks(self) -> int:
        """From reset until the registers are set, and the first frame's upload can begin."""
        timer = 2 * self.upload.period * bool(self.upload.spare)
        rows = readying_clocks(self.wall) + self.upload.scan.lead + self.upload.word_clocks
        return rows + self.upload.starting_clocks + timer

    @property
    def lag_clocks(self) -> int:
        return self.upload.period

    @property
    def rounding_levels(self) -> float:
        return 1 / self._level_greys

    @property
    def shortest_pulse_clocks(self) -> float:
        return self.upload.scan.step_clocks

    def steady_from(self, clock: int) -> int:
        """The frame waits for its upload, and then for the VSYNC after that."""
        return max(clock, self.start_clocks) + 2 * self.upload.period + self.settle_clocks

    def refreshes(self, brightness: int) -> int:
        return 1

    def _grey_values(self, brightness: int, picture: Codes | None = None) -> Ints:
        """Dimmed, and rounded to the nearest: for each LED of a picture, or for each grey."""
        greys, whole = self.greys(self.places), FULL_BRIGHTNESS << self.places
        exact = greys.shown_curves if picture is None else greys.levels(picture)
        return (exact * brightness + whole // 2) // whole

    def time_on(self, brightness: int, picture: Codes | None = None) -> Floats:
        return np.asarray(self._grey_values(brightness, picture) * self.upload.scan.step_clocks)

    @property
    def _scrambling(self) -> Scrambling:
        scan = self.upload.scan
        pass_clocks = scan.rows * scan.row_clocks
        return Scrambling(self.upload.period, scan.passes, pass_clocks, scan.step_clocks)

    def banding(self, *shutters: float) -> list[float]:
        values = np.unique(self._grey_values(self.brightness), axis=0)
        exposures = [exposure_clocks(self.wall.timing, seconds) for seconds in shutters]
        return self._scrambling.banding(values[:, FIRST_CODE:], exposures)

    def longest_gap(self, share: float) -> int:
        """A frame's first row waits for any leading pulses of the grey clock."""
        gap = self._scrambling.longest_gap(self._levels_from(share) * self._level_greys)
        return gap and gap + self.tuning.cycle.leading * self.upload.scan.pulse_clocks


def plan_self_pwm(wall: Wall) -> SelfPwmPlan:
    """Of a screen, the plan of one module."""
    upload, tuning, module = plan_upload(wall), wall.tuning, wall.module
    assert tuning is not None
    scan, visit = upload.scan, np.arange(upload.scan.passes * upload.scan.rows)
    length = np.full(len(visit), round(tuning.cycle.steps * scan.step_clocks))
    segments = np.stack([visit % scan.rows, visit * scan.row_clocks, length, 0 * visit], axis=1)
    unit = scan.step_clocks * (1 << tuning.depth - wall.picture.depth)
    # A frame is swapped in a word before the next header, whose words take two more to leave.
    settle = upload.header_clocks + 3 * upload.word_clocks + PIPELINE_CLOCKS
    settle += readying_clocks(wall)
    timetable = Timetable(upload.period, unit, segments)
    return SelfPwmPlan(module, timetable, module.width, settle, upload=upload, tuning=tuning)
