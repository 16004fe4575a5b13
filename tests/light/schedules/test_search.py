"""The search, through the plan. tests/systems has its schedules at the pins."""

import subprocess
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledwall_hdl.light.dimming import dimmed_lengths, dimmed_time_on
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.plan.figures import plan_figures
from tests.support.camera import TARGETS, target_wall
from tests.support.helpers import small_panel
from tests.support.panels import DRIVERS
from tests.support.peer import reference_wall


def banding(wall):
    return np.mean(plan_wall(wall).banding(*wall.camera.shutters))


@pytest.mark.parametrize(
    ("target", "documented"),
    list(zip(TARGETS, (0.0415, 0.0145, 0.0165, 0.0165, 1e-6), strict=True)),
)
def test_each_target_is_beaten_as_the_docs_say(target, documented):
    chain, shutter, lit, most = target
    figures = plan_figures(plan_wall(target_wall(chain, shutter, lit)))
    assert figures["banding"][shutter] <= documented < most
    assert figures["lit_share"] >= lit
    assert figures["refresh_hz"] >= 60


@settings(max_examples=12)
@given(
    st.sampled_from([(16, 8, 6), (64, 32, 10), (128, 16, 12), (80, 40, 11)]),
    st.sampled_from(DRIVERS),
    st.sampled_from([0, 1, 4, 5]),
    st.sampled_from([120, 8000]),
    st.sampled_from(["1/8000", "1/997", "1/125", "1/25", ["1/50", "1/60"]]),
    st.floats(0.1, 0.5),
)
def test_any_wall_keeps_its_light_and_rate_and_gains_on_split_planes(
    size, driver, rows, blanking, shutter, lit
):
    panel = {"driver": driver, "row_addressing": rows}
    wall = small_panel(*size, panel=panel, timing={"blanking_ns": blanking})
    camera = {"shutter": shutter, "min_lit": lit}
    plan = plan_wall(
        small_panel(*size, panel=panel, timing={"blanking_ns": blanking}, camera=camera)
    )
    row, _, length, plane = plan.timetable.pulses.T
    weights = np.bincount(row * size[2] + plane, length).reshape(-1, size[2])
    assert (weights == plan.timetable.unit * 2 ** np.arange(size[2])).all()
    assert length.min() >= 2
    assert length.sum() >= lit * plan.timetable.period
    assert plan.refresh_hz >= 60
    split = plan_wall(wall)
    if plan_figures(split)["lit_share"] >= lit:
        assert banding(plan.wall) <= np.mean(split.banding(*plan.wall.camera.shutters)) + 1e-4


def test_another_process_finds_the_same_schedule():
    program = (
        "from ledwall_hdl.wall import *; print(plan_wall(load_wall('icebreaker-camera')).schedule)"
    )
    printed = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert printed.strip() == str(plan_wall(load_wall("icebreaker-camera")).schedule)


def test_slow_rows_cost_no_banding_while_they_can_change_behind_short_pulses():
    quick, slow = (target_wall(1, "1/1000", 0.65, timing={"blanking_ns": x}) for x in (120, 2000))
    assert banding(slow) < 1.1 * banding(quick)


def test_at_max_brightness_only_the_planes_under_a_tick_flutter():
    plan = plan_wall(target_wall(1, "1/1000", 0.65, camera={"max_brightness": 64}))
    lengths, (_, _, whole, plane) = (
        dimmed_lengths(plan.timetable, plan.brightness),
        plan.timetable.pulses.T,
    )
    assert (2 * lengths == whole)[:, plane > 0].all()
    assert (2 * lengths.mean(axis=0) == whole).all()


def test_several_shutters_are_all_served():
    both = plan_wall(target_wall(1, ["1/400", "1/600"], 0.5)).banding(1 / 400, 1 / 600)
    alone = [
        plan_wall(target_wall(1, x, 0.5)).banding(1 / 400, 1 / 600) for x in ("1/400", "1/600")
    ]
    assert max(both) < 0.05 < min(map(max, alone))


def test_video_at_a_set_rate_has_no_banding():
    plan = plan_wall(reference_wall(camera={"shutter": "1/120"}, timing={"refresh_hz": 120}))
    assert plan.timetable.period == 400_000
    assert plan.banding(1 / 120) == [pytest.approx(0, abs=1e-6)]


@pytest.mark.parametrize("most", [200, 128, 64, 16])
def test_a_wall_that_always_runs_dimmed_bands_less_at_the_light_that_it_asked_for(most):
    picture = {"brightness": most}
    wall = target_wall(1, "1/1000", 0.65, picture=picture, camera={"max_brightness": most})
    plan = plan_wall(wall)
    assert banding(wall) < 0.7 * banding(target_wall(1, "1/1000", 0.65, picture=picture))
    lit = plan_figures(plan)["lit_share"] * plan.brightness_scale / 255
    asked = 0.65 * np.arange(256).clip(max=most) / 255
    assert (asked <= lit).all()
    assert (lit <= 2 * asked + 1 / 255).all()


def test_dimmed_light_never_falls_as_the_level_or_the_brightness_rises():
    timetable = plan_wall(target_wall(1, "1/500", 0.8)).timetable
    light = np.array([dimmed_time_on(timetable, np.arange(4096), x) for x in range(255)])
    assert (np.diff(light, axis=1) >= 0).all()
    assert (np.diff(light, axis=0) >= 0).all()
    ideal = 16 * timetable.unit * np.outer(np.arange(255) / 255, np.arange(4096))
    assert np.abs(light - ideal).max() <= 12 * timetable.tick  # each plane is short by under a tick
