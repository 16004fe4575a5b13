"""Modules that begin their refreshes together, on the adapter's signal."""

from itertools import pairwise

import numpy as np
import pytest

from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.measure import wall_pins
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.simulation.screen import module_harness
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import linear_levels
from tests.support.screens import CORNERS, MODE, PICTURES, WALL, link_bits, run_chain, video
from tests.support.tools import needs_compiler

pytestmark = needs_compiler
IN_STEP = WALL.model_copy(
    update={
        "modules": WALL.modules.model_copy(update={"sync": True}),
        "timing": WALL.timing.model_copy(update={"refresh_hz": 3 * MODE.hz}),
    }
)
PLAN = plan_wall(IN_STEP)
PERIOD = PLAN.timetable.period
MODULE = module_harness(PLAN)


def refreshes(trace, place):
    """The clock at which each begins, and the picture that it shows."""
    (y, x), panels, pins = CORNERS[place], panel_model(PLAN.wall), wall_pins(trace)
    starts, light = panels.pulses(pins).start[:: len(PLAN.timetable.pulses)], panels.light(pins)
    frames = [PLAN.timetable.unit * linear_levels(p[y : y + 4, x : x + 4], 4) for p in PICTURES]
    shown = [light.time_on(*x) for x in pairwise(starts)]
    return starts[:-1], [next(n for n, x in enumerate(frames) if (on == x).all()) for on in shown]


@pytest.mark.parametrize("speed", [1, 1.001, 0.999])
def test_modules_refresh_together_and_change_frame_at_the_same_refresh(speed):
    # They come out of reset at different times, and every second one has a faster clock.
    drives = {n: [(0, "rst", 1), (1 + 137 * n, "rst", 0)] for n in range(4)}
    bits = link_bits(video(range(9)), speed=speed, more_clocks=4 * PERIOD)
    found = [refreshes(x, n) for n, x in enumerate(run_chain(bits, drives, 1.0002, module=MODULE))]
    starts = np.array([x[0][:24] * 1.0002 ** -(n % 2 == 0) for n, x in enumerate(found)])
    assert np.ptp(starts, axis=0).max() <= PLAN.screen.skew_clocks < 25  # three hops take 50
    assert abs(np.diff(starts) - PERIOD).max() <= 10
    assert all(x[1][:24] == np.arange(1, 9).repeat(3).tolist() for x in found)


def test_a_module_that_is_reset_falls_into_step_with_its_next_frame():
    drives = {3: [(5000, "rst", 1), (5001, "rst", 0)]}
    traces = run_chain(link_bits(video(range(8))), drives, module=MODULE)
    first, last = (x.edges("hub75_lat") for x in traces[::3])
    first, last = first[first > 9000][:200], last[last > 9000][:200]
    assert np.median([abs(first - x).min() for x in last]) <= PLAN.screen.skew_clocks
    assert len(last) == 200


def test_without_video_the_modules_go_on_at_the_same_rate():
    trace = run_chain(link_bits(video(range(3)), more_clocks=9 * PERIOD), module=MODULE, count=1)[0]
    starts, frames = refreshes(trace, 0)
    assert np.diff(starts)[-6:].tolist() == [PERIOD] * 6
    assert frames[-6:] == [2] * 6


def test_a_simulation_of_modules_in_step_is_exact():
    assert simulate(IN_STEP, PICTURES[0]).faults == []
