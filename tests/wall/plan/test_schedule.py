"""What the plan makes of a camera's wishes and of a set rate, and what it says if it cannot."""

import re

import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.file import ready_walls
from ledwall_hdl.wall.plan.figures import plan_figures
from tests.support.camera import target_wall
from tests.support.peer import reference_wall

SYNC = {"columns": 2, "sync": True}


def refusal(wall):
    with pytest.raises(LedwallError) as caught:
        plan_wall(wall)
    return str(caught.value)


@pytest.mark.parametrize(
    ("hz", "clocks", "unit"),
    [(120, 400_000, 2), (60, 800_000, 5), (59.94, 800_801, 5), (1, 48e6, 366)],
)
def test_a_set_rate_is_exact_to_the_clock_and_as_bright_as_it_can_be(hz, clocks, unit):
    timetable = plan_wall(reference_wall(timing={"refresh_hz": hz})).timetable
    assert (timetable.period, timetable.unit) == (clocks, unit)


def test_a_rate_that_is_too_high_is_refused_with_the_rates_that_work():
    said = refusal(reference_wall(timing={"refresh_hz": 240}))
    most, plain = re.search(r"([\d.]+) Hz at most, or ([\d.]+) with subframes = 1", said).groups()
    for subframes, hz in ((16, float(most)), (1, float(plain))):
        assert plan_wall(reference_wall(subframes, timing={"refresh_hz": hz})).refresh_hz > 160
        assert refusal(reference_wall(subframes, timing={"refresh_hz": hz + 0.1}))


@pytest.mark.parametrize("timing", [{}, {"refresh_hz": 100}])
def test_too_much_light_is_refused_with_the_most_that_works(timing):
    said = refusal(target_wall(4, "1/500", 0.99, timing=timing))
    most = float(re.search(r"lit for ([\d.]+) of the time at most", said)[1])
    assert (
        plan_figures(plan_wall(target_wall(4, "1/500", most, timing=timing)))["lit_share"] >= most
    )
    assert "shorter chain" in refusal(target_wall(4, "1/500", most + 0.001, timing=timing))


def test_a_wall_too_slow_for_a_camera_is_told_its_rate_and_the_cures():
    assert re.search(
        r"needs 60 Hz.* 46\.4 Hz at most.*depth", refusal(target_wall(20, "1/50", 0.1))
    )


def test_without_min_lit_even_a_long_chain_finds_a_schedule():
    wall = reference_wall(layout={"chain": 12}, camera={"shutter": "1/60"})
    assert plan_figures(plan_wall(wall))["banding"]["1/60"] < 0.001


def test_bands_that_remain_and_spare_time_are_warned_of():
    def warnings(*wish, **tables):
        return " ".join(plan_figures(plan_wall(target_wall(*wish, **tables)))["warnings"][1:])

    assert re.search(r"1/4000 s is \d+%.*2\.9 lines.*slower shutter", warnings(1, "1/4000", 0.5))
    assert "max_brightness = 128" in warnings(1, "1/1000", 0.65, picture={"brightness": 128})
    assert warnings(1, "1/1000", 0.65) == ""


@pytest.mark.parametrize(
    ("tables", "refreshes"),
    [({}, 2), ({"timing": {"refresh_hz": 60}}, 1), ({"camera": {"shutter": "1/480"}}, None)],
)
def test_modules_in_step_refresh_a_whole_number_of_times_in_a_frame(tables, refreshes):
    plan = plan_wall(reference_wall(modules=SYNC, **tables))
    in_a_frame = plan.refresh_hz / plan.screen.mode.hz
    assert in_a_frame == pytest.approx(refreshes or round(in_a_frame), abs=1e-5)


def test_a_rate_that_is_no_multiple_of_the_videos_cannot_be_in_step():
    assert "Set it to 119.9" in refusal(reference_wall(modules=SYNC, timing={"refresh_hz": 100}))
    assert "sync asks for 59.9" in refusal(reference_wall(modules=SYNC, picture={"depth": 14}))


@pytest.mark.parametrize("name", [x for x in ready_walls() if load_wall(x).panel])
def test_ready_files_wait_500_ns_after_a_change_of_row(name):
    assert load_wall(name).timing.blanking_ns >= 500
