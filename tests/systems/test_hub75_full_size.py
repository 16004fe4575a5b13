import numpy as np
import pytest

from ledwall_hdl.host import read_picture
from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.engines.cxxrtl_engine import run_cxxrtl
from ledwall_hdl.simulation.engines.harness import Stimulus, pixel_beats
from ledwall_hdl.simulation.measure import wall_light
from ledwall_hdl.simulation.still import still_stimulus
from ledwall_hdl.wall import plan_wall
from tests.support import peer
from tests.support.helpers import (
    every_code,
    make_wall,
    noise,
    photograph,
    run_wall,
    srgb_levels,
)
from tests.support.tools import needs_compiler

pytestmark = needs_compiler
WALL = peer.reference_wall()
SHIFT_CLOCKS = 2


@pytest.fixture(scope="module")
def report():
    return simulate(WALL, every_code(WALL)).report


def test_every_leds_time_on_is_its_level():
    plan, picture = plan_wall(WALL), every_code(WALL)
    run = run_wall(plan, still_stimulus(plan, picture), run_cxxrtl)
    trace, period = run.trace, run.trace.period(run.fed + plan.settle_clocks)
    on = wall_light(WALL, trace).time_on(trace.clocks - period, trace.clocks)
    assert len(np.unique(picture[[5, 37]])) == 256
    assert (on == srgb_levels(picture, 12) * SHIFT_CLOCKS).all()


def test_dark_gaps_are_far_shorter_than_the_peers(report):
    gaps = report["measured"]["longest_gap_clocks"]
    assert peer.GAP / (gaps["eighth"] / SHIFT_CLOCKS) >= 7
    assert peer.GAP / (gaps["half"] / SHIFT_CLOCKS) >= 13


def test_refresh_rate_and_lit_time_are_near_the_peers(report):
    assert peer.REFRESH / (report["measured"]["refresh_clocks"] / SHIFT_CLOCKS) >= 0.95
    assert report["measured"]["lit_share"] >= 0.87


def test_pulse_and_blanking_are_kept(report):
    assert report["measured"]["shortest_pulse_ns"] >= 40
    assert report["measured"]["shortest_blanking_ns"] >= 120


@pytest.mark.parametrize(
    "wall",
    [WALL, peer.reference_wall(1), make_wall(panel={"width": 80, "height": 40})],
    ids=["16 subframes", "1 subframe", "80x40"],
)
def test_plan_predicts_what_the_pins_do(wall):
    report = simulate(wall, every_code(wall)).report
    for figure in ("refresh_clocks", "refresh_hz", "lit_share", "shortest_pulse_ns"):
        assert report["measured"][figure] == pytest.approx(report["plan"][figure], rel=1e-12)
    assert report["measured"]["longest_gap_clocks"] == report["plan"]["longest_gap_clocks"]


def test_photograph_comes_back_exactly():
    picture = read_picture(photograph(), 64, 64)
    assert (simulate(WALL, picture).measured == picture).all()


def test_32_subframes_repeat_half_light_at_4800_hz():
    wall = peer.reference_wall(32)
    measured = simulate(wall, every_code(wall)).report["measured"]
    # The longest gap and the pulse of 64 shift clocks after it make the longest period.
    assert 48e6 / (measured["longest_gap_clocks"]["half"] + 64 * SHIFT_CLOCKS) >= 4800
    assert peer.REFRESH / (measured["refresh_clocks"] / SHIFT_CLOCKS) >= 0.95
    assert measured["lit_share"] >= 0.87


def test_all_256_levels_are_distinct_at_brightness_32():
    plan, picture = plan_wall(WALL), every_code(WALL)
    cycle = 16 * plan.timetable.period
    stimulus = Stimulus(plan.settle_clocks + cycle, pixel_beats(picture), [(0, "brightness", 32)])
    trace = run_wall(plan, stimulus, run_cxxrtl).trace
    on = wall_light(WALL, trace).time_on(trace.clocks - cycle, trace.clocks)  # pulses are 40 ns
    by_code = [np.unique(on[picture == code]).item() for code in range(256)]
    assert (np.diff(by_code) > 0).all()
    assert by_code[255] == pytest.approx(16 * 4095 * SHIFT_CLOCKS * 32 / 255, rel=0.002)


def test_a_chain_of_outdoor_panels_shows_noise_exactly():
    panel = {"width": 104, "height": 52, "multiplexing": 1, "driver": "dp3246", "row_addressing": 5}
    panel["unused_clocks"] = [start + n for start in (48, 60, 160, 172) for n in range(4)]
    wall = make_wall(panel=panel, layout={"chain": 2, "arrangement": "u", "rotation": 90})
    result = simulate(wall, noise(wall))
    assert result.faults == []
    assert (result.measured == noise(wall)).all()
