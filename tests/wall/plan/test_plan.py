import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.plan.figures import plan_figures, plan_text
from tests.support.helpers import make_wall, small_panel


@pytest.mark.parametrize(
    ("timing", "shift_mhz", "pulse_ns"),
    [
        ({"clock_mhz": 48, "min_pulse_ns": 125}, 24, 125),
        ({"clock_mhz": 100, "shift_mhz": 24}, 20, 40),
        ({"clock_mhz": 72, "shift_mhz": 24}, 18, 41.67),  # a third of 24 MHz is under 20 ns high
        ({"clock_mhz": 25, "min_pulse_ns": 0}, 12.5, 40),
    ],
)
def test_times_round_to_the_safe_side(timing, shift_mhz, pulse_ns):
    figures = plan_figures(plan_wall(small_panel(timing=timing)))
    assert figures["shift_mhz"] == shift_mhz
    assert figures["shortest_pulse_ns"] == pytest.approx(pulse_ns, abs=0.01)


def test_link_memory_and_current_of_the_icebreaker():
    figures = plan_figures(plan_wall(load_wall("icebreaker")))
    assert figures["shift_mhz"] <= 20
    assert figures["serial_frames_hz"] == pytest.approx(24.4, abs=0.05)
    assert figures["storage_bits"] == 2 * 4096 * 24
    # Two rows of 64 pixels are lit at a time.
    assert figures["white_current_a"] == pytest.approx(384 * 0.020 * figures["lit_share"])


@pytest.mark.parametrize(("cell", "clocks"), [("latch", 2**8 * 2**7), ("recirculating", 255 * 2)])
def test_refresh_of_a_matrix_is_as_its_patent_says(cell, clocks):
    wall = make_wall(matrix={"cell": cell, "width": 16, "height": 8})
    assert plan_wall(wall).timetable.period == clocks


@pytest.mark.parametrize(("brightness", "distinct"), [(255, 256), (16, 256), (4, 237), (0, 1)])
def test_distinct_levels_are_those_at_the_files_brightness(brightness, distinct):
    wall = make_wall(panel={"width": 64, "height": 64}, picture={"brightness": brightness})
    assert f"{distinct} of 256 distinct" in plan_text(plan_wall(wall))


def test_slow_refresh_is_flagged_and_a_blink_is_refused():
    slow = small_panel(64, 64, 12, timing={"min_pulse_ns": 200})
    assert "flicker" in plan_text(plan_wall(slow))
    assert "flicker" not in plan_text(plan_wall(load_wall("icebreaker")))
    with pytest.raises(LedwallError, match=r"would take 13\.1 s.*min_pulse_ns"):
        plan_wall(small_panel(64, 64, 12, timing={"min_pulse_ns": 100_000}))
