"""Searched schedules and set rates, at the pins."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.banding import all_greys
from ledwall_hdl.simulation.engines.harness import Stimulus, pixel_beats
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.wall import load_wall, plan_wall
from tests.support.camera import TARGETS, target_wall
from tests.support.helpers import linear_levels, noise, run_wall, small_panel
from tests.support.panels import DRIVERS
from tests.support.tools import needs_compiler

# The clock is so slow that a refresh of 60 Hz is short to simulate.
SLOW = {"clock_mhz": 0.06}


@settings(max_examples=10)
@given(
    st.sampled_from(DRIVERS),
    st.sampled_from([0, 2, 3, 5]),
    st.sampled_from([{}, {"refresh_hz": 61}, {"pulse_loss_ns": 9000}, {"blanking_ns": 300_000}]),
    st.sampled_from([1, 2]),
    st.sampled_from(["1/120", "1/180", "1/333", ["1/100", "1/150"]]),
)
def test_a_searched_schedule_gives_exact_light_on_any_panel(driver, rows, timing, cables, shutter):
    panel, camera = {"driver": driver, "row_addressing": rows}, {"shutter": shutter, "min_lit": 0.1}
    layout = {"parallel": cables}
    wall = small_panel(3, 6, 4, panel=panel, layout=layout, timing=SLOW | timing, camera=camera)
    result = simulate(wall, noise(wall), engine="amaranth")
    assert result.faults == []
    assert (linear_levels(result.measured, 4) == linear_levels(noise(wall), 4)).all()
    assert result.report["measured"]["refresh_hz"] >= 60


@pytest.mark.parametrize(
    "tables",
    [
        {"picture": {"subframes": 4}, "timing": {"clock_mhz": 0.06, "refresh_hz": 70}},
        {"camera": {"shutter": "1/300"}},
        {"camera": {"shutter": "1/300"}, "picture": {"brightness": 100}},
        {"camera": {"shutter": "1/300", "max_brightness": 20}},
    ],
    ids=["set rate", "searched", "dimmed", "always dimmed"],
)
def test_the_plans_banding_is_that_at_the_pins(tables):
    wall = small_panel(4, 4, 3, **{"timing": {"clock_mhz": 0.02}, **tables})
    # Each address has each level once, in red.
    picture = np.zeros((4, 4, 3), np.uint8)
    picture[..., 0] = np.rint(np.arange(8) * 255 / 7).reshape(2, 4).repeat(2, axis=0)
    result = simulate(wall, picture, engine="amaranth")
    assert result.faults == []
    assert result.report["measured"]["banding_codes"] == 224
    due = pytest.approx(result.report["plan"]["banding"], rel=1e-6, abs=1e-6)
    assert result.report["measured"]["banding"] == due


def test_above_max_brightness_the_light_stays_as_it_is():
    camera = {"shutter": "1/120", "min_lit": 0.5, "max_brightness": 100}
    wall = small_panel(2, 2, 2, timing={"clock_mhz": 0.01}, camera=camera)
    plan, white = plan_wall(wall), np.full((2, 2, 3), 255, np.uint8)
    cycle = 16 * plan.timetable.period

    def lit(brightness):
        stimulus = Stimulus(cycle + 99, pixel_beats(white), [(0, "brightness", brightness)])
        trace = run_wall(plan, stimulus).trace
        return panel_model(wall).pulses(trace).time_lit(trace.clocks - cycle, trace.clocks) / cycle

    assert lit(255) == lit(100) == pytest.approx(2 * lit(50), rel=0.02)
    assert 1 <= lit(100) / (0.5 * 100 / 255) < 2


@needs_compiler
@pytest.mark.parametrize(
    ("wall", "shutter", "lit", "most", "blanking_ns"),
    [
        *((target_wall(*x[:3]), *x[1:], 120) for x in (TARGETS[0], TARGETS[3])),
        (load_wall("icebreaker-camera"), "1/500", 0.5, 0.04, 500),
    ],
    ids=["one panel", "four panels", "the ready file"],
)
def test_full_size_walls_meet_their_targets_at_the_pins(wall, shutter, lit, most, blanking_ns):
    picture = all_greys(wall.width, wall.height)
    result = simulate(wall, picture)
    measured, planned = result.report["measured"], result.report["plan"]
    assert result.faults == []
    assert (result.measured == picture).all()
    assert measured["banding"][shutter] <= most
    assert measured["banding"] == pytest.approx(planned["banding"], rel=0.02, abs=1e-5)
    assert measured["lit_share"] >= lit
    assert measured["refresh_hz"] >= 60
    assert measured["shortest_blanking_ns"] >= blanking_ns
    assert measured["shortest_pulse_ns"] == pytest.approx(planned["shortest_pulse_ns"])
