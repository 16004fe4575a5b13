"""The iCEBreaker's bitstream, and its synthesised netlist from serial bytes to light."""

import json
from itertools import groupby

import numpy as np
import pytest
from ledfx_senders.encoders import encode_adalight

from ledwall_hdl.fpga import build_bitstream
from ledwall_hdl.host import read_picture
from ledwall_hdl.light import draw_test_card
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.wall import load_wall, plan_wall
from tests.released.interface import json_keys
from tests.released.releases import lost_keys
from tests.support.helpers import frames_shown, noise, photograph, serial_drives, srgb_levels
from tests.support.netlist import PANEL_PINS, Netlist, logged_trace
from tests.support.tools import needs_icarus, needs_verilator
from tests.support.waveforms import HUB75_PORTS

WALL = load_wall("icebreaker")
PERIOD = plan_wall(WALL).timetable.period
BIT_CLOCKS = 33 / 3
OE = -3


@pytest.fixture(scope="module")
def build(tmp_path_factory):
    return build_bitstream(WALL, tmp_path_factory.mktemp("icebreaker"))


@pytest.fixture
def netlist(build):
    return Netlist(build.bitstream.parent, PANEL_PINS, 33)


def test_bitstream_meets_timing_with_its_frames_in_spram(build):
    folder = build.bitstream.parent
    assert b"\x7e\xaa\x99\x7e" in build.bitstream.read_bytes()[:64]  # the iCE40's preamble
    assert build.bitstream.stat().st_size > 100_000
    assert json.loads((folder / "report.json").read_text()) == build.report
    assert "PASS at 33.0" in (folder / "nextpnr.log").read_text().split("Max frequency")[-1]
    assert build.report["fmax_mhz"] >= 33
    assert build.report["logic_cells"] < 1000
    assert lost_keys("icebreaker", json_keys(build.report)) == []
    assert build.report["sprams"] == 3


def test_no_carry_has_one_net_on_both_inputs_as_the_router_can_hang_on_that(build):
    netlist = json.loads(build.bitstream.with_suffix(".json").read_text())["modules"]["ledwall"]
    carries = [x["connections"] for x in netlist["cells"].values() if x["type"] == "SB_CARRY"]
    assert len(carries) > 50
    assert not [x for x in carries if x["I0"] == x["I1"] and x["I0"] not in (["0"], ["1"])]


@needs_verilator
def test_netlist_shows_the_card_and_then_each_serial_frame(netlist, tmp_path):
    photo, second = read_picture(photograph(), 64, 64), noise(WALL)
    data = encode_adalight(photo.reshape(-1, 3), "RGB")
    data += bytes.fromhex("41 64 61 10 00 45") + second.tobytes()  # as LedFx counts
    drives, end = serial_drives(data, BIT_CLOCKS / 1.01, start=5000)
    clocks = end + 2 * PERIOD + 1000
    changes = netlist.run(tmp_path, "verilator", [(1000, "lock", 1), *drives], clocks)

    trace, panels = logged_trace(HUB75_PORTS, changes, clocks), panel_model(WALL)
    frames = [2 * srgb_levels(x, 12) for x in (draw_test_card(64, 64), photo, second)]
    shown = frames_shown(panels.light(trace), panels.pulses(trace).start[0], clocks, PERIOD, frames)
    assert [index for index, _ in groupby(shown)] == [0, 1, 2]
    assert np.diff(trace.edges("hub75_clk")[::2]).min() * netlist.clock_ps >= 66_667  # 15 MHz


@needs_icarus
def test_netlist_is_dark_without_lock_or_in_reset_and_never_unknown(netlist, tmp_path):
    lock, press, release, unlock, clocks = 2000, 25_100, 26_000, 49_100, 50_000
    drives = [(lock, "lock", 1), (press, "button_n", 0), (release, "button_n", 1)]
    changes = netlist.run(tmp_path, "icarus", [*drives, (unlock, "lock", 0)], clocks)

    assert changes[0][0] == 0
    assert {pins[OE] for _, pins in changes} == {"0", "1"}
    known = [(clock, pins) for clock, pins in changes if clock > 110]  # once there is a clock
    assert not any(set(pins) - {"0", "1"} for _, pins in known)
    trace = logged_trace(HUB75_PORTS, [(0, "100"), *known], clocks)
    pulses = panel_model(WALL).pulses(trace)
    assert pulses.time_lit(0, lock) == pulses.time_lit(press, release) == 0
    assert pulses.time_lit(unlock, clocks) == 0
    assert {press, unlock} <= set(pulses.end)  # both came while the panel was lit
