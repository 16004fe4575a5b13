"""The screens of the sources, from their ready files."""

import pytest

from ledwall_hdl.fpga import build_bitstream
from ledwall_hdl.simulation import simulate
from ledwall_hdl.wall import load_wall, parse_wall, plan_wall
from ledwall_hdl.wall.file import ready_walls
from ledwall_hdl.wall.plan.figures import plan_figures
from tests.support.helpers import noise
from tests.support.matrices import matrix_wall
from tests.support.tools import needs_compiler


@pytest.mark.parametrize(
    ("name", "size", "leds", "levels", "least_hz"),
    [
        ("icebreaker-128x96", (128, 96), 12_288, 16, 100),
        ("icebreaker-192x144", (192, 144), 82_944, 16, 100),
        ("ulx3s-planeta-m", (3 * 16, 4 * 8), 96 * 64, 256, 150),
    ],
)
def test_each_has_its_published_figures(name, size, leds, levels, least_hz):
    plan = plan_wall(load_wall(name))
    figures = plan_figures(plan)
    assert ((figures["width"], figures["height"]), plan.wall.led_count) == (size, leds)
    assert (figures["distinct_levels"], figures["fits_board"]) == (levels, True)
    assert figures["refresh_hz"] >= least_hz


@needs_compiler
def test_the_192x144_screen_is_exact_with_its_cells_outside():
    wall = load_wall("icebreaker-192x144")
    result = simulate(wall, noise(wall))
    assert result.faults == []
    assert result.report["measured"]["refresh_hz"] >= 100


@pytest.mark.long
@needs_compiler
def test_it_is_exact_with_them_inside():
    wall = matrix_wall("recirculating", 192, 144, 4)
    picture = noise(wall) // 16 * 17
    assert (simulate(wall, picture).measured == picture).all()


@pytest.mark.long
@needs_compiler
def test_planeta_m_modules_make_a_screen():
    text = ready_walls()["ulx3s-planeta-m"].read_text().replace("links = 3", "links = 1")
    wall = parse_wall(text.replace("columns = 10", "columns = 2").replace("rows = 10", "rows = 1"))
    result = simulate(wall, noise(wall))
    assert result.faults == []
    assert (result.measured == noise(wall)).all()


@pytest.mark.long
@pytest.mark.parametrize("name", ["icebreaker-128x96", "icebreaker-192x144"])
def test_they_build_for_the_icebreaker(name, tmp_path):
    report = build_bitstream(load_wall(name), tmp_path).report
    assert report["fmax_mhz"] >= report["clock_mhz"]
