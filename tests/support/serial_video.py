"""A ready iCEBreaker file's netlist, under frames that come back to back."""

from itertools import groupby

from ledfx_senders.encoders import encode_adalight

from ledwall_hdl.fpga import build_bitstream
from ledwall_hdl.light import draw_test_card
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.wall import load_wall, plan_wall
from tests.fpga.boards.test_icebreaker import PANEL_PINS
from tests.support.helpers import frames_shown, noise, serial_drives, srgb_levels
from tests.support.netlist import Netlist, logged_trace
from tests.support.waveforms import HUB75_PORTS


def frames_of_video(name, count, folder):
    """Which of so many frames its pins show, in order, and how many were sent in a second."""
    wall = load_wall(name)
    plan, mhz = plan_wall(wall), wall.timing.clock_mhz
    pictures = [noise(wall, seed) for seed in range(count)]
    build_bitstream(wall, folder)
    data = b"".join(encode_adalight(x.reshape(-1, 3), "RGB") for x in pictures)
    start, period = 3000 + 8 * wall.width * wall.height, plan.timetable.period
    drives, end = serial_drives(data, 1e6 * mhz / wall.board.baud, start)
    clocks = end + 2 * period + 1000
    netlist = Netlist(folder, PANEL_PINS, mhz)
    changes = netlist.run(folder, "verilator", [(1000, "lock", 1), *drives], clocks)

    trace, panels = logged_trace(HUB75_PORTS, changes, clocks), panel_model(wall)
    known = [*pictures, draw_test_card(wall.width, wall.height)]
    frames = [plan.timetable.unit * srgb_levels(x, wall.picture.depth) for x in known]
    shown = frames_shown(panels.light(trace), panels.pulses(trace).start[0], clocks, period, frames)
    return [x for x, _ in groupby(shown) if x < count], count * plan.clock_hz / (end - start)
