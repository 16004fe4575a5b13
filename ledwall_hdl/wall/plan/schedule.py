"""Chooses a panel's schedule, split planes or the best for a camera, and its rate."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache, partial
from math import floor

import numpy as np

from ...errors import LedwallError
from ...light.curves import Ints
from ...light.dimming import FULL_BRIGHTNESS
from ...light.schedules.line_timing import LineTiming
from ...light.schedules.schedule import Schedule
from ...light.schedules.search import search
from ...light.schedules.split_planes import split_planes
from ...light.schedules.wish import Wish
from ..description import Wall
from .clocks import (
    clocks,
    exposure_clocks,
    loss_clocks,
    pulse_clocks,
    row_change_clocks,
    shift_clocks,
)
from .rates import Rates
from .tints import Tints

CAMERA_HZ = 60  # the slowest refresh that a search may choose
DEFAULT_LIT = 2 / 3  # of the most that any schedule gives
TIE_SHUTTER = 1 / 720  # between the usual ones, and short enough to stand for flicker
_FASTER = "a lower [picture] depth, a shorter chain, a higher shift_mhz or a lower min_pulse_ns"

_search = lru_cache(maxsize=16)(search)


def line_timing(wall: Wall) -> LineTiming:
    assert wall.panel is not None
    shifter = wall.panel.addressing.shifter
    has_banks = bool(shifter and shifter.bank_rows)  # whose pins change in the row's last clock
    return LineTiming(
        columns=wall.line_length,
        shift_clocks=shift_clocks(wall.timing),
        pulse_clocks=pulse_clocks(wall.timing),
        blanking_clocks=max(clocks(wall.timing, wall.timing.blanking_ns), int(has_banks)),
        latch_width=wall.panel.chip.latch_width,
        row_clocks=row_change_clocks(wall),
        loss_clocks=loss_clocks(wall.timing),
    )


class Scheduler:
    """The schedule of a wall of panels, or of each module of a screen."""

    def __init__(self, wall: Wall) -> None:
        assert wall.panel is not None
        self._wall, self._clock_hz = wall, wall.timing.clock_mhz * 1e6
        self._timing, self._rows = line_timing(wall), wall.panel.panel_map.addresses
        # Commands wait for one line, in which the last pulse of the refresh before ends.
        self._dark_lines = len(wall.panel.chip.commands) + bool(wall.panel.chip.commands)
        self._rates = Rates(wall)
        self._spare = self._rates.spare

    def schedule(self) -> tuple[Schedule, Ints | None]:
        """With it, if the wall is never at full brightness: what each brightness means to it."""
        if self._wall.camera:
            return self._for_camera()
        split = partial(self._split, self._wall.picture.subframes)
        if not self._rates.is_set:
            return split(0), None
        period = self._set_periods(split(0), 0)[0]
        return split(self._longest_unit(split, period)).padded(period, self._spare), None

    def _split(self, subframes: int, unit: int) -> Schedule:
        depth = self._wall.picture.depth
        return split_planes(self._timing, self._rows, depth, subframes, self._dark_lines, unit)

    def _longest_unit(self, schedule: Callable[[int], Schedule], period: int) -> int:
        """At which `schedule` still fits into `period`, as it does at the shortest."""
        least = self._timing.pulse_clocks
        longer = range(least + 1, period // self._rows + 1)
        return least + bisect_right(longer, period - self._spare, key=lambda x: schedule(x).period)

    def _cure(self, quickest: Schedule) -> str:
        most_hz, plain_hz = (self._rates.most_hz(x.period) for x in (quickest, self._split(1, 0)))
        fewer = f", or {plain_hz:,.1f} with subframes = 1" * (plain_hz > most_hz)
        return f"{fewer}. It would be faster with {_FASTER}."

    def _set_periods(self, quickest: Schedule, slowest_hz: float) -> Sequence[int]:
        return self._rates.periods(quickest.period, self._cure(quickest), slowest_hz)

    def _for_camera(self) -> tuple[Schedule, Ints | None]:
        wall, camera, plain = self._wall, self._wall.camera, partial(self._split, 1)
        assert camera is not None
        periods: Sequence[int]
        if self._rates.is_set:
            periods = tuple(self._set_periods(plain(0), CAMERA_HZ))
            brightest = [(self._longest_unit(plain, period), period) for period in periods]
        elif periods := range(plain(0).period, int(self._clock_hz / CAMERA_HZ) + 1):
            unit = self._longest_unit(plain, periods[-1])
            brightest = [(unit, plain(unit).period)]
        else:
            need = f"[camera] needs {CAMERA_HZ} Hz"
            raise self._rates.too_slow(need, plain(0).period, self._cure(plain(0)))

        # Whole planes waste the least time, so no schedule is lit for longer than they are.
        unit, period = max(brightest, key=lambda pair: pair[0] / pair[1])
        planes = tuple(1 << plane for plane in range(wall.picture.depth))
        most_lit = self._rows * sum(planes) * unit / period
        curves = np.unique(Tints(wall).shown_curves, axis=0).tolist()
        wish = Wish(
            self._timing,
            self._rows,
            planes,
            self._dark_lines,
            curves=tuple(map(tuple, curves[:: -(-len(curves) // 3)])),  # a few stand for all
            exposures=tuple(exposure_clocks(wall.timing, x) for x in camera.shutters),
            tie_exposure=exposure_clocks(wall.timing, TIE_SHUTTER),
            periods=periods,
            min_lit=DEFAULT_LIT * most_lit if camera.min_lit is None else camera.min_lit,
            spare=self._spare,
            max_brightness=camera.max_brightness,
        )
        if wish.unit_for(period) > unit:
            rate = wall.timing.refresh_hz
            raise LedwallError(
                f"[camera] min_lit is {camera.min_lit:g}, and at "
                f"{f'{rate:g} Hz' if rate else f'{CAMERA_HZ} Hz or more'} this wall is lit for "
                f"{floor(1000 * most_lit) / 1000:g} of the time at most. Lower it well below that, "
                "to leave time for less banding. A shorter chain or a higher shift_mhz gives more."
            )
        found = _search(wish, tuple(self._split_within(wish, unit, period)))
        scale = [wish.dimmed_to(found.halvings, x) for x in range(FULL_BRIGHTNESS + 1)]
        return found, np.array(scale) if wish.is_dimmed else None

    def _split_within(self, wish: Wish, unit: int, period: int) -> Iterator[Schedule]:
        """Split planes that keep the wish. Whole planes of `unit` in `period` are known to."""

        def is_bright(schedule: Schedule) -> bool:
            return wish.unit_for(schedule.period) <= schedule.unit

        for subframes in (1, 16):
            split = partial(self._split, subframes)
            if isinstance(wish.periods, range):
                units = range(self._timing.pulse_clocks, unit)
                enough = bisect_left(units, True, key=lambda x: is_bright(split(x)))
                if is_bright(found := split(units.start + enough)) and found.period in wish.periods:
                    yield found
            elif (found := split(wish.unit_for(period))).period + self._spare <= period:
                yield found.padded(period, self._spare)
