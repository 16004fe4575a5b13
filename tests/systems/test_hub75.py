from dataclasses import replace
from itertools import groupby
from random import Random

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.harness import Stimulus, pixel_beats
from ledwall_hdl.simulation.measure import measure, panel_model
from ledwall_hdl.simulation.simulate import still_stimulus
from ledwall_hdl.wall import plan_wall
from tests.helpers import frames_shown, linear_levels, noise, run_wall, small_panel

walls = st.builds(
    small_panel,
    st.integers(1, 6),
    st.sampled_from([2, 4, 6, 10]),
    st.integers(1, 6),
    panel=st.fixed_dictionaries({"color_order": st.permutations("rgb").map("".join)}),
    layout=st.fixed_dictionaries({"chain": st.integers(1, 2), "parallel": st.integers(1, 3)}),
    picture=st.fixed_dictionaries({"subframes": st.sampled_from([1, 2, 4, 16])}),
    timing=st.fixed_dictionaries(
        {
            "clock_mhz": st.sampled_from([48, 50, 62.5, 100]),
            "shift_mhz": st.sampled_from([24, 16, 10]),
            "min_pulse_ns": st.sampled_from([0, 40, 70]),
            "blanking_ns": st.sampled_from([0, 120, 900]),
        }
    ),
)


def refreshes_shown(plan, run, pictures):
    panels = panel_model(plan.wall)
    frames = [linear_levels(x, plan.wall.picture.depth) * plan.timetable.unit for x in pictures]
    start = panels.pulses(run.trace).start[0]
    return frames_shown(
        panels.light(run.trace), start, run.trace.clocks, plan.timetable.period, frames
    )


@settings(max_examples=40)
@given(walls)
def test_time_on_is_the_level_and_the_pins_repeat_as_planned(wall):
    plan = plan_wall(wall)
    run = run_wall(plan, still_stimulus(plan, noise(wall)))
    measured = measure(plan, run.trace, run.fed + plan.settle_clocks)
    assert (measured.levels == linear_levels(noise(wall), wall.picture.depth)).all()
    assert measured.period == plan.timetable.period
    assert measured.faults(noise(wall)) == []


def test_noise_comes_back_exactly_at_depth_8():
    wall = small_panel(8, 4, 8)
    assert (simulate(wall, noise(wall)).measured == noise(wall)).all()


@pytest.mark.parametrize(("order", "pin"), [("rgb", 0), ("bgr", 2), ("gbr", 2), ("brg", 1)])
def test_red_is_sent_on_the_pin_that_the_colour_order_gives_it(order, pin):
    plan = plan_wall(small_panel(panel={"color_order": order}))
    picture = np.zeros((4, 4, 3), np.uint8)
    picture[:2, :, 0] = 255
    run = run_wall(plan, still_stimulus(plan, picture))
    assert set(run.trace.changes("hub75_rgb")[0]) == {pin}


def test_dark_until_the_first_whole_frame():
    wall = small_panel()
    run = run_wall(plan_wall(wall), Stimulus(1000, pixel_beats(noise(wall))[:-1]))
    assert len(panel_model(wall).pulses(run.trace).start) == 0


@settings(max_examples=15)
@given(walls.filter(lambda wall: wall.picture.depth > 2 and wall.width > 1), st.integers(0, 999))
def test_every_refresh_is_one_whole_frame_and_broken_frames_never_show(wall, seed):
    plan, random = plan_wall(wall), Random(seed)
    good, bad = [noise(wall, n) for n in range(3)], pixel_beats(noise(wall, 9))
    beats, unmarked = [], [bad[0] & ~(1 << 24), *bad[1:]]
    for picture in good:
        beats += pixel_beats(picture)
        at = random.randrange(1, len(bad) - 1)
        long_line = [*bad[:at], bad[at] & 0xFFFFFF, *bad[at:]]
        beats += random.choice(
            [[], bad[:at], bad[1:], unmarked, bad[:at] + bad[at + 1 :], long_line]
        )
    run = run_wall(plan, Stimulus(3 * plan.timetable.period, beats, limit=10**6))
    assert [index for index, _ in groupby(refreshes_shown(plan, run, good))] == [0, 1, 2]


def test_reset_at_any_cycle_darkens_the_panel_without_a_change_of_row():
    wall = small_panel(2, 4, 3)
    plan = plan_wall(wall)
    for reset in range(20, 20 + plan.timetable.period):
        drives = [(reset, "rst", 1), (reset + 1, "rst", 0)]
        trace = run_wall(plan, Stimulus(reset + 40, pixel_beats(noise(wall)), drives)).trace
        ends = panel_model(wall).pulses(trace).end
        assert (ends <= reset + 1).all()
        assert not set(ends) & set(trace.changes("hub75_addr")[1])


def test_frames_show_again_after_reset():
    wall = small_panel()
    plan, pictures = plan_wall(wall), [noise(wall, n) for n in range(4)]
    beats = [beat for picture in pictures for beat in pixel_beats(picture)]
    drives = [(60, "rst", 1), (61, "rst", 0)]
    run = run_wall(plan, Stimulus(4 * plan.timetable.period, beats, drives, limit=10**4))
    assert run.fed > 61
    light = replace(panel_model(wall), min_pulse_ns=0).light(run.trace)  # reset may cut a pulse
    on = light.time_on(run.trace.clocks - plan.timetable.period, run.trace.clocks)
    assert (on == linear_levels(pictures[3], 4) * plan.timetable.unit).all()


@pytest.mark.parametrize("brightness", [0, 32, 100, 254])
def test_light_is_proportional_to_brightness_and_repeats_in_16_refreshes(brightness):
    wall = small_panel(3, 2, 6)
    plan, picture = plan_wall(wall), noise(wall)
    cycle = 16 * plan.timetable.period
    drives = [(0, "brightness", brightness)]
    run = run_wall(plan, Stimulus(plan.settle_clocks + 2 * cycle, pixel_beats(picture), drives))
    start = run.fed + plan.settle_clocks
    units = panel_model(wall).light(run.trace).time_on(start, start + cycle) / plan.timetable.unit
    ideal = 16 * linear_levels(picture, 6) * brightness / 255
    assert (units <= ideal).all()
    assert (units > ideal - len(plan.timetable.pulses)).all()  # each is short by under a unit
    assert cycle % run.trace.period(start) == 0


def test_brightness_changes_only_between_refreshes():
    wall = small_panel()
    plan = plan_wall(wall)
    period, white = plan.timetable.period, np.full((4, 4, 3), 255, np.uint8)
    drives = [(period * 3 // 2, "brightness", 0), (period * 7 // 2, "brightness", 255)]
    run = run_wall(plan, Stimulus(5 * period + 50, pixel_beats(white), drives))
    assert refreshes_shown(plan, run, [white, 0 * white]) == [0, 0, 1, 1, 0]
