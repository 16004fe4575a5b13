"""The screens of the sources, from their ready files."""

import pytest

from ledwall_hdl.fpga import build_bitstream
from ledwall_hdl.light import draw_test_card
from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.measure import wall_light
from ledwall_hdl.wall import load_wall, parse_wall, plan_wall
from ledwall_hdl.wall.file import ready_walls
from ledwall_hdl.wall.plan.figures import plan_figures
from tests.fpga.boards.test_led_matrix import PMOD_PINS
from tests.support.helpers import noise, srgb_levels
from tests.support.matrices import matrix_wall
from tests.support.netlist import Netlist, logged_trace
from tests.support.tools import needs_compiler, needs_verilator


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


@pytest.mark.bench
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


@pytest.mark.bench
def test_the_128x96_screen_builds(tmp_path):
    assert build_bitstream(load_wall("icebreaker-128x96"), tmp_path).report["fmax_mhz"] >= 36


@pytest.mark.bench
@needs_verilator
def test_the_192x144_screens_netlist_shows_the_card_on_the_pmod_pins(tmp_path):
    wall = load_wall("icebreaker-192x144")
    plan, wires = plan_wall(wall), {"data": 12, "shift": 1, "latch": 1, "oe_n": 1}
    build_bitstream(wall, tmp_path)
    period = plan.timetable.period
    clocks = 8 * 192 * 144 + plan.settle_clocks + period
    changes = Netlist(tmp_path, PMOD_PINS[:15], 36).run(
        tmp_path, "verilator", [(300, "lock", 1)], clocks
    )
    trace = logged_trace({f"matrix_{x}": bits for x, bits in wires.items()}, changes, clocks)
    on = wall_light(wall, trace).time_on(clocks - period, clocks)
    assert (on == srgb_levels(draw_test_card(192, 144), 4) * plan.timetable.unit).all()
