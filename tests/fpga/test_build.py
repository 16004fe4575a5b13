import re
from dataclasses import replace

import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.fpga import build_bitstream
from ledwall_hdl.fpga.build import board_top, synthesise
from ledwall_hdl.tools import tool_command
from ledwall_hdl.wall import plan_wall
from ledwall_hdl.wall.boards.plls import ICE40
from tests.support.helpers import make_wall, small_panel
from tests.support.waveforms import run_program


@pytest.mark.parametrize(
    ("wall", "words"),
    [
        (small_panel(64, 64, layout={"chain": 5}), "16,384 pixels, and the wall shifts 20,480"),
        (small_panel(layout={"parallel": 2}), "pins for one cable"),
        (make_wall(matrix={"width": 3, "height": 3}), "27 LEDs, and the iCEBreaker has 24"),
        (small_panel(board={"name": "ulx3s-25f", "e_pin": 4}, modules={}), "cannot send E"),
        (small_panel(timing={"clock_mhz": 40}), r"39\.75 or 40\.5"),
        (small_panel(board={"baud": 12_000_000}, timing={"clock_mhz": 42}), "to 10,500,000"),
    ],
)
def test_a_wall_that_cannot_fit_is_refused_before_any_tool_runs(wall, words, tmp_path):
    with pytest.raises(LedwallError, match=words):
        build_bitstream(wall, tmp_path / "out", progress=pytest.fail)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("ribbon", "pin"), [(8, 28), (4, 45), (16, 44)])
def test_e_can_leave_an_icebreaker_for_another_pin_of_the_ribbon(ribbon, pin):
    top = board_top(plan_wall(small_panel(board={"e_pin": ribbon})))
    pins = dict(re.findall(r"set_io (\S+) (\d+)", top.platform.prepare(top, "x").files["x.pcf"]))
    assert pins["wall_addr_0__io[4]"] == str(pin)
    assert "28" in pins.values()


def test_a_wall_with_too_many_tables_for_block_ram_gets_them_in_logic(tmp_path):
    places = [{"x": 64}, {"y": 20, "rotation": 90}, {"x": 128, "y": 10, "rotation": 270}]
    tables = {"place": places, "board": {"pattern": "numbers"}, "timing": {"min_pulse_ns": 60}}
    synthesise(board_top(plan_wall(small_panel(64, 64, 12, **tables))), tmp_path)
    assert "rom_style" in (tmp_path / "ledwall.ys").read_text()


def test_too_few_block_rams_are_counted(tmp_path, monkeypatch):
    top = board_top(plan_wall(small_panel()))
    top.board = replace(top.board, chip=replace(top.board.chip, block_rams=0))
    monkeypatch.setattr("ledwall_hdl.fpga.build.SPARING", ())
    with pytest.raises(LedwallError, match=r"needs \d+ block RAMs, and the FPGA has 0"):
        synthesise(top, tmp_path)


def test_failed_timing_leaves_the_last_bitstream_alone(tmp_path):
    (tmp_path / "ledwall.bin").write_text("last")
    with pytest.raises(LedwallError, match=r"timing is not met.* reaches \d+\.\d MHz.* is 192"):
        build_bitstream(small_panel(timing={"clock_mhz": 192}), tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["last"]


@pytest.mark.parametrize(
    ("oscillator", "mhz"), [(12, 16.875), (12, 39), (12, 66), (16, 48), (48, 33), (100, 50)]
)
def test_pll_settings_are_those_of_icepll(oscillator, mhz, tmp_path):
    printed = run_program(tmp_path, *tool_command("yowasp-icepll"), "-i", oscillator, "-o", mhz)
    found = re.findall(r"^(DIV.|FILTER_RANGE): +(\d+)", printed, re.M)
    assert ICE40.settings(oscillator, mhz) == {name: int(value) for name, value in found}
