"""Builds a wall of self-PWM panels for the iCEBreaker, and runs its netlist."""

from itertools import groupby

from ledwall_hdl.fpga import build_bitstream
from ledwall_hdl.light import draw_test_card
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import noise, serial_drives, tpm2_frame
from tests.support.netlist import PANEL_PINS, Netlist, logged_trace
from tests.support.self_pwm import greys_shown
from tests.support.waveforms import HUB75_PORTS


def frames_on_the_board(wall, folder):
    """What the panel shows, in order. A frame is sent while the chips are still being set."""
    plan, build = plan_wall(wall), build_bitstream(wall, folder / "build")
    pictures = {"card": draw_test_card(wall.width, wall.height), "sent": noise(wall)}
    bit_clocks = plan.clock_hz / wall.board.baud
    drives, end = serial_drives(tpm2_frame(pictures["sent"]), bit_clocks, start=3000)
    clocks = plan.steady_from(end) + 2 * plan.timetable.period
    netlist = Netlist(build.bitstream.parent, PANEL_PINS, wall.timing.clock_mhz)
    changes = netlist.run(folder, "verilator", [(1000, "lock", 1), *drives], clocks)
    known = {"black": 0, **{name: plan.levels[picture] for name, picture in pictures.items()}}
    shown = greys_shown(wall, logged_trace(HUB75_PORTS, changes, clocks))
    names = (
        next((name for name, x in known.items() if (x == greys).all()), None) for greys in shown
    )
    return [name for name, _ in groupby(names)]
