import re

import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.fpga import build_bitstream, flash_bitstream
from ledwall_hdl.tools import tool_command
from ledwall_hdl.wall.boards.families import ICE40
from tests.support.helpers import make_wall, small_panel
from tests.support.waveforms import run_program


@pytest.mark.parametrize(
    ("wall", "words"),
    [
        (small_panel(64, 64, layout={"chain": 5}), "16,384 pixels, and the wall shifts 20,480"),
        (small_panel(layout={"parallel": 2}), "pins for one cable"),
        (make_wall(matrix={"width": 3, "height": 3}), "27 LEDs, and the iCEBreaker has 24"),
        (small_panel(timing={"clock_mhz": 40}), r"39\.75 or 40\.5"),
        (small_panel(board={"baud": 12_000_000}), "Lower .board. baud to 8,000,000"),
    ],
)
def test_a_wall_that_cannot_fit_is_refused_before_any_tool_runs(wall, words, tmp_path):
    with pytest.raises(LedwallError, match=words):
        build_bitstream(wall, tmp_path / "out", progress=pytest.fail)
    assert not list(tmp_path.iterdir())


def test_failed_timing_leaves_the_last_bitstream_alone(tmp_path):
    (tmp_path / "ledwall.bin").write_text("last")
    with pytest.raises(LedwallError, match=r"timing is not met.* reaches \d+\.\d MHz.* is 192"):
        build_bitstream(small_panel(timing={"clock_mhz": 192}), tmp_path)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["last"]


@pytest.mark.parametrize("mhz", [16.875, 24, 39, 48, 66])
def test_pll_settings_are_those_of_icepll(mhz, tmp_path):
    printed = run_program(tmp_path, *tool_command("yowasp-icepll"), "-i", 12, "-o", mhz)
    found = re.findall(r"^(DIV.|FILTER_RANGE): +(\d+)", printed, re.M)
    assert ICE40.pll_settings(12, mhz) == {name: int(value) for name, value in found}


@pytest.fixture
def programmer(tmp_path, monkeypatch):
    def install(name, script):
        (tmp_path / name).write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / name).chmod(0o755)

    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.chdir(tmp_path)
    return install


@pytest.mark.parametrize(
    ("name", "options"), [("iceprog", []), ("openFPGALoader", ["-b", "ice40_generic"])]
)
def test_flash_hands_the_bitstream_to_the_programmer(programmer, name, options, tmp_path):
    programmer(name, 'printf "%s\\n" "$@" > arguments')
    flash_bitstream("-my wall.bin")
    arguments = (tmp_path / "arguments").read_text().splitlines()
    assert arguments == [*options, str(tmp_path / "-my wall.bin")]


@pytest.mark.parametrize(
    ("board", "options"),
    [
        ("ulx3s-25f", "-b ulx3s -f"),
        ("colorlight-5a-75b-v7", "-b colorlight -f --unprotect-flash --cable=tigard"),
    ],
)
def test_an_ecp5_is_flashed_by_openfpgaloader(programmer, board, options, tmp_path):
    programmer("iceprog", "exit 1")
    programmer("openFPGALoader", 'echo "$@" > arguments')
    flash_bitstream("wall.bit", board, "tigard")
    assert (tmp_path / "arguments").read_text() == f"{options} {tmp_path / 'wall.bit'}\n"


@pytest.mark.parametrize(
    ("complaint", "cure"),
    [
        ("unable to open ftdi device", "plugged in"),
        ("error while loading shared libraries", "libftdi"),
    ],
)
def test_a_failed_flash_gives_the_cause_and_the_cure(programmer, complaint, cure):
    programmer("openFPGALoader", f"echo {complaint} >&2; exit 1")
    with pytest.raises(LedwallError, match=f"{complaint}\n.*{cure}"):
        flash_bitstream("wall.bin")
