"""A platform that has no ready row, from its serial pin to the pins of [pins]."""

import subprocess

import pytest
from ledfx_senders.encoders import encode_adalight

from ledwall_hdl import LedwallError
from ledwall_hdl.fpga import build_bitstream, flash_bitstream
from ledwall_hdl.simulation.measure import wall_light
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import linear_levels, noise, serial_drives
from tests.support.matrices import outside_wall
from tests.support.netlist import Netlist, logged_trace
from tests.support.tools import needs_icarus

WIRES = {"data": 6, "shift": 1, "latch": 1, "row_data": 1, "row_clock": 1, "oe_n": 1}
PINS = {
    "data": "46 pmod_1:2 42 45 43 38",
    "shift": 37,
    "latch": 36,
    "row_data": 34,
    "row_clock": 31,
}


@needs_icarus
def test_an_icesugar_lights_outside_latch_cells_from_its_serial_port(tmp_path):
    tables = {"board": {"name": "icesugar", "baud": 12_000_000}, "pins": {**PINS, "oe": 27}}
    wall = outside_wall("latch", 3, 4, 3, {"bands": 2}, timing={"clock_mhz": 36}, **tables)
    plan, picture = plan_wall(wall), noise(wall)
    assert build_bitstream(wall, tmp_path).report["sprams"] == 2

    drives, end = serial_drives(encode_adalight(picture.reshape(-1, 3), "RGB"), 3, start=2500)
    period = plan.timetable.period
    clocks = end + 3 * period
    outputs = [46, 44, 42, 45, 43, 38, 37, 36, 34, 31, 27]
    netlist = Netlist(tmp_path, outputs, 36, {35: "oscillator", 4: "rx"})
    changes = netlist.run(tmp_path, "icarus", [(300, "lock", 1), *drives], clocks)
    assert changes[0][1][0] == "1"  # dark before there is a clock
    known = [(0, "1" + "0" * 10), *((clock, pins) for clock, pins in changes if clock > 110)]
    trace = logged_trace({f"matrix_{x}": n for x, n in WIRES.items()}, known, clocks)
    on = wall_light(wall, trace).time_on(clocks - period, clocks)
    assert (on == linear_levels(picture, 3) * plan.timetable.unit).all()


def test_it_is_programmed_as_its_platform_says(tmp_path, monkeypatch):
    (tmp_path / "ledwall.bin").write_bytes(b"bits")
    runs = []

    def record(command):
        with open(command[-1], "rb") as file:
            runs.append((command[0], file.read()))

    monkeypatch.setattr(subprocess, "check_call", record)
    flash_bitstream(tmp_path / "ledwall.bin", "icesugar")
    assert runs == [("icesprog", b"bits")]
    with pytest.raises(LedwallError, match=r"could not program it.*\n.*write .*other\.bin"):
        flash_bitstream(tmp_path / "other.bin", "icesugar")
