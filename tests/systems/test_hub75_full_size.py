import numpy as np
import pytest

from ledwall_hdl.host import read_picture
from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.cxxrtl_engine import run_cxxrtl
from ledwall_hdl.simulation.measure import wall_light
from ledwall_hdl.simulation.simulate import still_stimulus
from ledwall_hdl.wall import plan_wall
from tests import peer
from tests.helpers import every_code, make_wall, needs_compiler, photograph, run_wall, srgb_levels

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
