from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ledwall_hdl.light.split_planes import LineTiming, split_planes

from ledwall_hdl.light.timetable import segment_timetable

timings = st.builds(
    LineTiming, st.integers(1, 300), st.integers(2, 7), st.integers(1, 9), st.integers(0, 400)
)


@settings(max_examples=200)
@given(timings, st.integers(1, 32), st.integers(1, 16), st.sampled_from([1, 2, 4, 16, 64]))
def test_every_row_gets_every_planes_whole_weight(timing, rows, depth, subframes):
    schedule = split_planes(timing, rows, depth, subframes)
    units = Counter()
    for row, piece, _ in schedule.steps():
        units[row, piece.plane] += 2**piece.span
        was_cut = piece.span < piece.plane
        assert not was_cut or timing.unit_clocks * 2**piece.span >= timing.line_clocks
    assert units == {(row, k): 2**k for row in range(rows) for k in range(depth)}
    assert all(schedule.subframes)
    assert len(schedule.subframes) <= subframes


def test_subframes_must_be_a_power_of_two():
    with pytest.raises(ValueError, match="12"):
        split_planes(LineTiming(64, 2, 2, 6), 32, 12, 12)


def test_gaps_of_binary_segments_wrap_around_the_refresh():
    timetable = segment_timetable([(2, 4), (1, 2), (0, 1)], slots=7, slot_clocks=10)
    gaps = [timetable.longest_gap([level]) for level in range(8)]
    assert gaps == [70, 60, 50, 40, 30, 20, 10, 0]
