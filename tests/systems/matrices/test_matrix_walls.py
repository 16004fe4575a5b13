import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledwall_hdl.host import read_picture
from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.engines.harness import Stimulus, pixel_beats
from ledwall_hdl.simulation.measure import measure, wall_light
from ledwall_hdl.simulation.still import still_stimulus
from ledwall_hdl.systems import CountdownWall, GatedWall, RamScannedWall, RecirculatingWall
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import linear_levels, noise, photograph, run_wall, small_panel
from tests.support.matrices import SYSTEMS, matrix_wall

each_system = pytest.mark.parametrize("system", SYSTEMS)


def shown(wall, beats, refreshes=2):
    """Feed a wall, and measure the last two of some refreshes."""
    plan = plan_wall(wall)
    period = plan.timetable.period
    run = run_wall(plan, Stimulus(plan.settle_clocks + refreshes * period, beats, limit=10**5))
    return measure(plan, run.trace, run.trace.clocks - 2 * period)


@each_system
def test_noise_comes_back_exactly_at_depth_8(system):
    wall = matrix_wall(system, 5, 3, 8)
    result = simulate(wall, noise(wall))
    assert (result.measured == noise(wall)).all()
    assert result.faults == []


@each_system
@settings(max_examples=12)
@given(st.integers(1, 9), st.integers(1, 5), st.integers(1, 5), st.sampled_from([0, 40, 100]))
def test_time_on_is_the_level_at_any_size_and_depth(system, width, height, depth, pulse_ns):
    wall = matrix_wall(system, width, height, depth, timing={"min_pulse_ns": pulse_ns})
    measured = shown(wall, pixel_beats(noise(wall)))
    assert (measured.levels == linear_levels(noise(wall), depth)).all()
    assert measured.plan.timetable.unit / 0.048 >= pulse_ns
    assert measured.faults(noise(wall)) == []


@each_system
def test_plan_predicts_refresh_and_gaps(system):
    wall = matrix_wall(system, 4, 4, 4)
    every_level = np.repeat(np.arange(0, 256, 17, dtype=np.uint8), 3).reshape(4, 4, 3)
    report = simulate(wall, every_level).report
    for figure in ("refresh_clocks", "longest_gap_clocks"):
        assert report["measured"][figure] == report["plan"][figure]


@each_system
def test_a_whole_frame_after_broken_ones_is_shown_and_stays(system):
    wall = matrix_wall(system, 3, 4, 3)
    other, good = pixel_beats(noise(wall, 1)), pixel_beats(noise(wall, 2))
    beats = other + other[:7] + other[:4] + other[5:] + other[1:] + good + other[1:]
    measured = shown(wall, beats, refreshes=12)
    assert (measured.levels == linear_levels(noise(wall, 2), 3)).all()


@each_system
def test_dark_until_pixels_come(system):
    run = run_wall(plan_wall(matrix_wall(system, 3, 2, 3)), Stimulus(200))
    assert len(run.trace.changes("leds")[0]) == 0


@pytest.mark.parametrize(
    ("system", "pixel"),
    [
        ("recirculating", "rgbr"),
        ("countdown", "ggrb"),
        ("shift-latch", "brgb"),
        ("serial-gated", "rgbg"),
    ],
)
def test_doubled_colour_does_not_shift_the_white(system, pixel):
    wall = matrix_wall(system, 4, 3, 8, pixel)
    picture = noise(wall)
    picture[0, 0] = 255
    levels = shown(wall, pixel_beats(picture)).levels
    for index, color in enumerate("rgb"):
        leds = levels[..., [letter == color for letter in pixel]]
        assert (leds.sum(axis=2) == picture[..., index]).all()
        assert (np.ptp(leds, axis=2) <= 1).all()


@pytest.mark.parametrize("system", [name for name in SYSTEMS if "latch" not in name])
@pytest.mark.parametrize(
    ("width", "depth", "pulse_ns", "cells"),
    [
        *[(1, 1, 0, "inside"), (1, 2, 0, "inside"), (3, 4, 40, "inside"), (9, 3, 0, "inside")],
        *[(1, 1, 0, "outside"), (2, 3, 0, "outside")],
    ],
)
def test_under_changing_frames_each_period_shows_an_old_or_a_new_level(
    system, width, depth, pulse_ns, cells
):
    timing = {"min_pulse_ns": pulse_ns}
    wall = matrix_wall(system, width, 3, depth, matrix={"cells": cells}, timing=timing)
    plan, pictures = plan_wall(wall), [noise(wall, 1), noise(wall, 2)]
    white = np.full_like(pictures[0], 255)
    beats = [beat for picture in (white, *pictures * 3) for beat in pixel_beats(picture)]
    trace = run_wall(plan, Stimulus(plan.settle_clocks, beats, limit=10**5)).trace
    light, period = wall_light(wall, trace), plan.timetable.period
    allowed = [linear_levels(x, depth) * plan.timetable.unit for x in (white, *pictures)]
    written = False
    for start in range(light.start.min(), trace.clocks - period, period):
        on = light.time_on(start, start + period)
        written |= on > 0
        assert (np.any([on == levels for levels in allowed], axis=0) | ~written).all()
    assert (on == allowed[-1]).all()


@pytest.mark.parametrize(
    "system", ["countdown-rgb", "countdown", "recirculating", "parallel-gated"]
)
@pytest.mark.parametrize("height", [2, 5, 6])
def test_two_fields_light_the_even_rows_and_then_the_odd(system, height):
    wall = matrix_wall(system, 2, height, 8 if height == 2 else 3, matrix={"scan": "two-field"})
    plan, white = plan_wall(wall), np.full((height, 2, 3), 255, np.uint8)
    light = wall_light(wall, run_wall(plan, still_stimulus(plan, white)).trace)
    first_lit = [light.start[light.led // 6 == y].min() for y in range(height)]
    assert np.argsort(first_lit).tolist() == [*range(0, height, 2), *range(1, height, 2)]
    assert simulate(wall, noise(wall)).faults == []


@pytest.mark.parametrize("system", [name for name in SYSTEMS if "latch" in name])
def test_bands_of_modules_share_a_scan_that_is_as_much_shorter(system):
    wall = matrix_wall(system, 3, 6, 4, matrix={"bands": 3})
    measured = shown(wall, pixel_beats(noise(wall)))
    assert (measured.levels == linear_levels(noise(wall), 4)).all()
    assert measured.period == 2**4 * 3 * 2


@pytest.mark.parametrize("curve", ["srgb", "cie1931", "weber", 2.2])
def test_each_curve_reaches_the_leds(curve):
    wall = matrix_wall("recirculating", 5, 1, 10, "mono", curve, timing={"min_pulse_ns": 0})
    greys = np.repeat(np.array([0, 51, 128, 204, 255], np.uint8), 3).reshape(1, 5, 3)
    due = {
        "srgb": [34, 221, 618],
        "cie1931": [31, 190, 580],
        "weber": [25, 102, 406],
        2.2: [30, 225, 626],
    }
    assert shown(wall, pixel_beats(greys)).levels.ravel().tolist() == [0, *due[curve], 1023]


def test_mono_keeps_greys_and_weighs_colours():
    wall = matrix_wall("recirculating", 6, 1, 8, "mono")
    colors = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [1, 1, 1], [200] * 3, [255] * 3]
    result = simulate(wall, np.array([colors], np.uint8))
    assert result.measured[0, :, 0] == pytest.approx([76.2, 149.7, 29.1, 1, 200, 255], abs=0.8)
    assert result.faults == []


def test_photograph_on_the_recirculating_wall():
    wall = matrix_wall("recirculating", 16, 8, 8)
    picture = read_picture(photograph("rocket.jpg"), 16, 8)
    assert (simulate(wall, picture).measured == picture).all()


@pytest.mark.parametrize("system", [CountdownWall, GatedWall, RamScannedWall, RecirculatingWall])
def test_a_plan_for_another_wall_is_refused(system):
    with pytest.raises(ValueError, match="matrix"):
        system(plan_wall(small_panel()))


@pytest.mark.parametrize("width", [1, 2])
def test_a_narrow_mono_wall_has_settled_when_the_plan_says(width):
    wall = matrix_wall("recirculating", width, 12, 6, "mono")
    assert simulate(wall, noise(wall)).faults == []
