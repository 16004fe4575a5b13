from dataclasses import replace
from random import Random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledwall_hdl.simulation.engines.harness import Harness, Stimulus, pixel_beats
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.systems import wall_core
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import linear_levels, noise, run_long, run_wall, small_panel
from tests.support.panels import pictures_shown, refreshes_shown, walls

FIRST, LAST = 1 << 24, 1 << 25
faulty_walls = walls(widths=(2, 3, 4), depths=(3,))


def broken(beats, random):
    at = random.randrange(1, len(beats) - 1)
    return random.choice(
        [
            beats[:at],
            beats[1:],
            [beats[0] & ~FIRST, *beats[1:]],
            beats[:at] + beats[at + 1 :],
            [*beats[:at], beats[at] & ~FIRST & ~LAST, *beats[at:]],
            [*beats[:at], beats[at] ^ LAST, *beats[at + 1 :]],
        ]
    )


@settings(max_examples=20)
@given(faulty_walls, st.integers(0, 999))
def test_every_refresh_is_one_whole_frame_and_broken_frames_never_show(wall, seed):
    plan, random = plan_wall(wall), Random(seed)
    good, beats = [noise(wall, n) for n in range(3)], []
    for picture in good:
        beats += pixel_beats(picture)
        for _ in range(random.randrange(2)):
            beats += broken(pixel_beats(noise(wall, 9)), random)
    run = run_wall(
        plan, Stimulus(3 * plan.timetable.period + plan.settle_clocks, beats, limit=10**6)
    )
    assert pictures_shown(plan, run.trace, good) == [0, 1, 2]


@pytest.mark.parametrize("panel", [{}, {"row_addressing": 4}])
def test_reset_at_any_cycle_darkens_the_panel_without_a_change_of_row(panel):
    wall = small_panel(2, 4, 1, panel=panel, timing={"row_clock_mhz": 25})
    plan, cut = plan_wall(wall), 0
    harness = Harness(wall_core(plan), plan.clock_hz)
    for reset in range(20, 20 + plan.timetable.period + 10):
        drives = [(reset, "rst", 1), (reset + 1, "rst", 0)]
        trace = run_long(harness, Stimulus(reset + 40, pixel_beats(noise(wall)), drives)).trace
        ends = panel_model(wall).pulses(trace).end
        assert (ends <= reset + 1).all()
        assert not set(ends) & set(trace.changes("hub75_addr")[1])
        cut += reset + 1 in ends
    assert cut > 2


@settings(max_examples=20)
@given(faulty_walls, st.floats(0, 1))
def test_after_reset_the_next_whole_frame_shows_whatever_the_panel_holds(wall, when):
    plan, pictures = plan_wall(wall), [noise(wall, n) for n in range(4)]
    period, beats = plan.timetable.period, [x for each in pictures for x in pixel_beats(each)]
    reset = len(beats) // 4 + 8 + int(when * period)  # frame 2 has not ended, so frame 3 is whole
    drives = [(reset, "rst", 1), (reset + 1, "rst", 0)]
    stimulus = Stimulus(3 * period + plan.settle_clocks, beats, drives, limit=10**6)
    trace = run_wall(plan, stimulus).trace
    # The model forgets all at the reset: its registers are blank, and every row is selected.
    panels = replace(panel_model(wall), powered_from=reset + 2)
    shown = refreshes_shown(plan, trace, pictures, panels)
    assert shown[0] > 0
    assert shown == sorted(shown)
    on = panels.light(trace).time_on(trace.clocks - period, trace.clocks)
    assert (on == linear_levels(pictures[3], 3) * plan.timetable.unit).all()
