from collections import Counter

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledwall_hdl.light.schedules.line_timing import LineTiming
from ledwall_hdl.light.schedules.split_planes import split_planes

timings = st.builds(
    LineTiming, st.integers(1, 300), st.integers(2, 7), st.integers(1, 9), st.integers(0, 400)
)
schedules = st.builds(
    split_planes,
    timings,
    rows=st.integers(1, 32),
    depth=st.integers(1, 16),
    subframes=st.sampled_from([1, 2, 4, 16, 64]),
    dark_lines=st.sampled_from([0, 3]),
)


@settings(max_examples=100)
@given(timings, st.integers(1, 32), st.integers(1, 16), st.sampled_from([1, 2, 4, 16, 64]))
def test_every_row_gets_every_planes_whole_weight(timing, rows, depth, subframes):
    schedule, clocks = split_planes(timing, rows, depth, subframes), Counter()
    for row, _, length, plane in schedule.timetable().pulses.tolist():
        clocks[row, plane] += length
        assert length == timing.pulse_clocks << plane or length >= timing.line_clocks
    assert clocks == {(y, k): timing.pulse_clocks << k for y in range(rows) for k in range(depth)}
    assert all(schedule.subframes)
    assert len(schedule.subframes) <= subframes


def test_subframes_must_be_a_power_of_two():
    with pytest.raises(ValueError, match="12"):
        split_planes(LineTiming(64, 2, 2, 6), 32, 12, 12)


def test_a_change_of_row_is_free_behind_a_short_pulse():
    periods = [split_planes(LineTiming(64, 2, 2, x), 32, 12, 1).period for x in (0, 24, 126, 127)]
    assert np.diff(periods).tolist() == [0, 0, 32]  # 2 + 126 + 2 clocks fill a step of 130


@settings(max_examples=100)
@given(schedules, st.floats(1, 3), st.sampled_from([0, 7]))
def test_padding_gives_any_longer_period_and_takes_no_step_shorter(schedule, factor, spare):
    period = int(factor * schedule.period) + spare
    bare, padded = schedule.timetable(), schedule.padded(period, spare).timetable()
    steps = [np.diff(x.pulses[:, 1], append=x.period + x.pulses[0, 1]) for x in (bare, padded)]
    assert padded.period == period
    assert (steps[1] >= steps[0]).all()
    assert steps[1][-1] >= steps[0][-1] + spare


def test_with_time_enough_each_row_is_visited_at_even_intervals():
    schedule = split_planes(LineTiming(16, 2, 2, 6, latch_width=3), 5, 9, 8, dark_lines=3)
    pulses = schedule.padded(8 * 2000).timetable().pulses
    visits = pulses[np.diff(pulses[:, 0], prepend=-1) != 0, 1].reshape(8, 5)
    assert (np.diff(visits, axis=0) == 2000).all()
