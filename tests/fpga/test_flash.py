"""Against stand-ins for the programmers, which print and exit as their sources say."""

import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.fpga import flash_bitstream
from ledwall_hdl.fpga.flash import factory_firmware

CARD = "colorlight-5a-75b-v7"
DUMP = 'for last; do :; done; case "$*" in *--dump-flash*) echo {} > "$last";; esac'


@pytest.fixture
def programmer(tmp_path, monkeypatch):
    """Installs one, and gives a function for the arguments of each of its runs."""

    def install(script="", name="openFPGALoader"):
        (tmp_path / name).write_text(f'#!/bin/sh\necho "$@" >> {name}.log\n{script}\n')
        (tmp_path / name).chmod(0o755)
        return lambda: (tmp_path / f"{name}.log").read_text().splitlines()

    monkeypatch.setenv("PATH", str(tmp_path))
    for variable in ("HOME", "XDG_DATA_HOME"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))
    monkeypatch.chdir(tmp_path)
    return install


@pytest.mark.parametrize(
    ("name", "options"), [("iceprog", ""), ("openFPGALoader", "-b ice40_generic --verify ")]
)
def test_flash_hands_the_bitstream_to_the_programmer(programmer, name, options, tmp_path):
    runs = programmer(name=name)
    flash_bitstream("-my wall.bin")
    assert runs() == [f"{options}{tmp_path / '-my wall.bin'}"]


@pytest.mark.parametrize(("offset", "option"), [(0, ""), (0x200000, "-o 2097152 ")])
def test_a_ulx3s_is_written_behind_its_bootloader_if_it_has_one(
    programmer, offset, option, tmp_path
):
    programmer("exit 1", "iceprog")
    runs = programmer()
    flash_bitstream("wall.bit", "ulx3s-25f", offset=offset)
    assert runs() == [f"-b ulx3s -f --verify {option}{tmp_path / 'wall.bit'}"]


def test_the_first_flash_of_a_card_saves_its_firmware_and_later_ones_keep_that(
    programmer, tmp_path
):
    programmer(DUMP.format("factory"))
    flash_bitstream("wall.bit", CARD, "tigard")
    runs = programmer(DUMP.format("ours"))
    flash_bitstream("wall.bit", CARD, "tigard")
    assert all("--cable=tigard --dump-flash --file-size 4194304" in x for x in runs()[:2])
    write = f"-b colorlight --cable=tigard -f --unprotect-flash --verify {tmp_path / 'wall.bit'}"
    assert runs()[2:] == [write] * 2
    assert [x.read_text() for x in factory_firmware(CARD).parent.iterdir()] == ["factory\n"]


@pytest.mark.parametrize("script", [DUMP.format("$$"), ""], ids=["differs", "writes no file"])
def test_a_card_whose_firmware_cannot_be_saved_is_not_written_unless_asked(programmer, script):
    runs = programmer(script)
    with pytest.raises(LedwallError, match="nothing was written"):
        flash_bitstream("wall.bit", CARD)
    assert all("--dump-flash" in x for x in runs())
    assert not factory_firmware(CARD).exists()
    flash_bitstream("wall.bit", CARD, backup=False)
    assert " -f " in runs()[-1]


@pytest.mark.parametrize(
    ("board", "script", "words"),
    [
        ("icebreaker", "echo unable to open ftdi device >&2; exit 1", "ftdi device\n.*plugged in"),
        ("icebreaker", "echo error while loading shared libraries >&2; exit 1", "\n.*libftdi"),
        ("icebreaker", r"printf 'Wait for CDONE '; printf '\033[31mFAIL\033[0m\n' >&2", "FAIL"),
        ("icebreaker", "echo Verification failed at 256 >&2", "failed at 256"),
        ("icebreaker", "echo Error: block protection is set >&2; echo DONE", "protection"),
        ("ulx3s-85f", "echo Error: block protection is set >&2; exit 1", "flash_offset = 0x200000"),
    ],
)
def test_a_failed_flash_gives_the_cause_and_the_cure_whatever_its_status(
    programmer, board, script, words
):
    programmer(script)
    with pytest.raises(LedwallError, match=words):
        flash_bitstream("wall.bin", board)
