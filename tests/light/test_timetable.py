from ledwall_hdl.light.timetable import segment_timetable


def test_gaps_of_binary_segments_wrap_around_the_refresh():
    timetable = segment_timetable([(2, 4), (1, 2), (0, 1)], slots=7, slot_clocks=10)
    gaps = [timetable.longest_gap([level]) for level in range(8)]
    assert gaps == [70, 60, 50, 40, 30, 20, 10, 0]


def test_the_gap_of_addition_is_the_rest_of_the_refresh():
    timetable = segment_timetable([(x, 1) for x in range(7)], 8, slot_clocks=10, compare=True)
    assert [timetable.longest_gap([level, 7]) for level in (0, 1, 4, 7)] == [80, 70, 40, 10]
