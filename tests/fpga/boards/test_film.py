"""A built iCEBreaker, with the build's own file in cocotbext-qspi's model of a flash."""

from itertools import groupby

from ledfx_senders.encoders import encode_adalight

from ledwall_hdl.fpga import build_bitstream
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.wall import plan_wall
from tests.support.flash import flash_sources
from tests.support.helpers import frames_shown, linear_levels, noise, serial_drives, small_panel
from tests.support.netlist import PANEL_PINS, Netlist, logged_trace
from tests.support.tools import needs_icarus
from tests.support.waveforms import HUB75_PORTS


@needs_icarus
def test_it_plays_an_animation_from_power_up_until_pixels_arrive(tmp_path):
    # At the oscillator's own rate, there is no PLL, and a millisecond has few clocks.
    wall = small_panel(timing={"clock_mhz": 12})
    plan, pictures = plan_wall(wall), [noise(wall, seed) for seed in range(3)]
    build = build_bitstream(wall, tmp_path, film=[(x, 0.001) for x in pictures[:2]])
    assert build.report["film_bytes"] == 2 * (3 + 48) + 3

    drives, _ = serial_drives(encode_adalight(pictures[2].reshape(-1, 3), "RGB"), 4, 29_000)
    clocks, sources = 40_000, flash_sources(tmp_path, build.bitstream.read_bytes())
    netlist = Netlist(tmp_path, PANEL_PINS, 12, has_pll=False)
    changes = netlist.run(tmp_path, "icarus", drives, clocks, *sources)
    known = [(0, "100"), *((clock, pins) for clock, pins in changes if clock > 10)]
    trace, panels = logged_trace(HUB75_PORTS, known, clocks), panel_model(wall)
    frames = [linear_levels(x, 4) for x in pictures]
    start, period = panels.pulses(trace).start[0], plan.timetable.period
    shown = frames_shown(panels.light(trace), start, clocks, period, frames)
    assert [index for index, _ in groupby(shown)] == [0, 1, 0, 2]
