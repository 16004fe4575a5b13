"""Cell matrices on the iCEBreaker's PMOD pins."""

import pytest
from ledfx_senders.encoders import encode_adalight

from ledwall_hdl.fpga import build_bitstream
from ledwall_hdl.light import draw_test_card
from ledwall_hdl.simulation.measure import wall_light
from ledwall_hdl.wall import parse_wall, plan_wall
from ledwall_hdl.wall.file import ready_walls
from tests.support.helpers import noise, serial_drives, srgb_levels
from tests.support.matrices import SYSTEMS
from tests.support.netlist import Netlist, logged_trace
from tests.support.tools import needs_icarus

# Pins 1 to 4 and 7 to 10 of PMOD1A, PMOD1B and PMOD2, from the iCEBreaker's schematic.
PMOD_PINS = [4, 2, 47, 45, 3, 48, 46, 44, 43, 38, 34, 31, 42, 36, 32, 28]
PMOD_PINS += [27, 25, 21, 19, 26, 23, 20, 18]
OTHER_CELLS = sorted({system["cell"] for system in SYSTEMS.values()} - {"recirculating"})


def board_file(cell):
    text = ready_walls()["icebreaker-leds"].read_text()
    return parse_wall(text.replace('cell = "recirculating"', f'cell = "{cell}"'))


@pytest.mark.bench
@pytest.mark.parametrize("cell", OTHER_CELLS)
def test_a_change_of_the_cell_key_builds(cell, tmp_path):
    report = build_bitstream(board_file(cell), tmp_path).report
    assert report["plan"]["wall"] == cell
    assert report["fmax_mhz"] >= report["clock_mhz"]


@pytest.mark.long
@needs_icarus
def test_netlist_lights_the_pins_with_the_card_and_then_a_serial_frame(tmp_path):
    wall = board_file("recirculating")
    plan, picture = plan_wall(wall), noise(wall)
    period = plan.timetable.period
    drives, _ = serial_drives(encode_adalight(picture.reshape(-1, 3), "RGB"), 8, start=4 * period)
    build_bitstream(wall, tmp_path)
    clocks = 9 * period
    changes = Netlist(tmp_path, PMOD_PINS, 24).run(
        tmp_path, "icarus", [(300, "lock", 1), *drives], clocks
    )

    light = wall_light(wall, logged_trace({"leds": 24}, changes, clocks))
    for end, due in ((5 * period, draw_test_card(4, 2)), (clocks, picture)):
        assert (light.time_on(end - period, end) == 24 * srgb_levels(due, 8)).all()
