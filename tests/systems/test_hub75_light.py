"""Brightness, white balance and the current budget, at the pins."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledwall_hdl import LedwallError
from ledwall_hdl.light.dimming import dimmed_time_on
from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.engines.harness import Stimulus, pixel_beats
from ledwall_hdl.simulation.measure import measure
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.simulation.still import still_stimulus
from ledwall_hdl.wall import plan_wall
from ledwall_hdl.wall.plan.current import Current
from tests.support import peer
from tests.support.helpers import linear_levels, noise, run_wall, small_panel
from tests.support.panels import refreshes_shown


def white(wall, code=255):
    return np.full((wall.height, wall.width, 3), code, np.uint8)


@pytest.mark.parametrize("brightness", [0, 32, 100, 254])
def test_light_is_proportional_to_brightness_and_repeats_in_16_refreshes(brightness):
    wall = small_panel(3, 2, 6, picture={"brightness": brightness})
    plan, picture = plan_wall(wall), noise(wall)
    run = run_wall(plan, still_stimulus(plan, picture))
    measured = measure(plan, run.trace, run.fed + plan.settle_clocks, brightness)
    units = measured.time_on / plan.timetable.unit
    ideal = 16 * linear_levels(picture, 6) * brightness / 255
    assert (units <= ideal).all()
    assert (units > ideal - len(plan.timetable.pulses)).all()  # each is short by under a unit
    assert 16 * plan.timetable.period % measured.period == 0
    assert measured.faults(picture) == []


@pytest.mark.parametrize("subframes", [1, 16, 32, 256])
def test_planned_light_never_falls_as_the_level_or_the_brightness_rises(subframes):
    timetable = plan_wall(peer.reference_wall(subframes)).timetable
    light = np.array([dimmed_time_on(timetable, np.arange(4096), x) for x in range(256)])
    light[255] *= 16  # full brightness has a cycle of one refresh
    assert (np.diff(light, axis=1) >= 0).all()
    assert (np.diff(light, axis=0) >= 0).all()


def test_brightness_changes_only_between_refreshes():
    wall = small_panel()
    plan = plan_wall(wall)
    period = plan.timetable.period
    drives = [(period * 3 // 2, "brightness", 0), (period * 7 // 2, "brightness", 255)]
    run = run_wall(plan, Stimulus(5 * period + 50, pixel_beats(white(wall)), drives))
    assert refreshes_shown(plan, run.trace, [white(wall), white(wall, 0)]) == [0, 0, 1, 1, 0]


@pytest.mark.parametrize("order", ["rgb", "gbr"])
def test_white_balance_scales_each_colour(order):
    gains = [1, 0.8, 0.5]
    wall = small_panel(3, 2, 7, panel={"color_order": order}, picture={"white_balance": gains})
    plan, picture = plan_wall(wall), noise(wall)
    run = run_wall(plan, still_stimulus(plan, picture))
    measured = measure(plan, run.trace, run.fed + plan.settle_clocks)
    assert (measured.levels == np.rint(picture / 255 * 127 * gains)).all()
    assert measured.faults(picture) == []


@settings(max_examples=4)
@given(st.floats(0.1, 0.9), st.integers(0, 99), st.sampled_from([3, 4]))
def test_a_too_bright_frame_is_dimmed_evenly_to_just_under_the_budget(share, seed, width):
    free = small_panel(width, 2, 5)
    picture = noise(free, seed)
    amperes = simulate(free, picture).report["measured"]["current_a"]
    wall = small_panel(width, 2, 5, power={"budget_a": share * amperes})
    plan = plan_wall(wall)
    run = run_wall(plan, still_stimulus(plan, picture))
    brightness = int(255 * share + 1e-9)
    measured = measure(plan, run.trace, run.fed + plan.settle_clocks, brightness)
    assert 0.85 * share * amperes < measured.pin_figures["current_a"] <= share * amperes
    rounding = len(plan.timetable.pulses) / 16 + 31 / 255  # of each pulse, and of the brightness
    assert np.abs(measured.levels - share * linear_levels(picture, 5)).max() < rounding
    assert measured.faults(picture) == []


@pytest.mark.parametrize(
    "tables",
    [
        {},
        {"panel": {"driver": "fm6126a"}, "layout": {"rotation": 90}},
        {"width": 3},
        {"layout": {"parallel": 2}, "timing": {"shift_mhz": 12}},
    ],
    ids=["plain", "mapped", "odd", "shared"],
)
def test_no_refresh_of_a_bright_frame_escapes_and_a_dim_one_keeps_its_light(tables):
    def wall_with(**power):
        return small_panel(**{"width": 4, **tables}, height=4, depth=6, power=power)

    plan = plan_wall(wall_with())
    budget = float(Current(plan).white_levels * Current(plan).level_amperes) / 2
    plan, wall = plan_wall(wall_with(budget_a=budget)), wall_with()
    cut = pixel_beats(white(wall))[:-1]  # it must not count towards the next frame
    pictures = [white(wall), white(wall, 100), white(wall), white(wall, 100)]
    beats = [beat for picture in pictures for beat in cut + pixel_beats(picture)]
    period = plan.timetable.period
    trace = run_wall(plan, Stimulus(3 * period + 300, beats, limit=10**5)).trace

    panels = panel_model(wall)
    light, first = panels.light(trace), panels.pulses(trace).start[0]
    starts = range(first, trace.clocks - period, period)
    levels = [np.unique(light.time_on(x, x + period)).item() // 2 for x in starts]
    # White is 63 and the grey 25. One refresh may be off by the dither of the lowest planes.
    assert all(level == 25 or 26 <= level <= 32 for level in levels)
    assert np.count_nonzero(np.diff(np.equal(levels, 25))) == 3


def test_a_budget_that_white_can_never_meet_is_refused():
    with pytest.raises(LedwallError, match=r"budget_a is 0\.01.*lowest brightness"):
        plan_wall(small_panel(64, 64, 12, power={"budget_a": 0.01}))
