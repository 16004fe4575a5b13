import re

import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.cli import main
from ledwall_hdl.wall.edid import edid_block
from ledwall_hdl.wall.screen import MODES, Mode
from tests.support.tools import needs_edid_decode
from tests.support.waveforms import run_program

# Their numbers in VESA's Display Monitor Timings, of which edid-decode has its own table.
DMT = {"640x480": 0x04, "800x600": 0x09, "1024x768": 0x10, "1280x720": 0x55}
DMT |= {"1280x1024": 0x23, "1920x1080": 0x52}


def porches(text):
    """(front, sync, back, polarity) of H and V. A border counts as porch."""
    found = re.findall(r"front +(\d+) .sync +(\d+) .back +(\d+) .pol (.)(?: .border (\d+))?", text)
    return [(int(a) + int(e or 0), b, int(c) + int(e or 0), d) for a, b, c, d, e in found]


@needs_edid_decode
@pytest.mark.parametrize("name", DMT)
def test_edid_decode_passes_it_and_finds_the_standard_mode(name, tmp_path):
    (tmp_path / "edid.bin").write_bytes(edid_block(MODES[name]))
    decoded = run_program(tmp_path, "edid-decode", "--check", "edid.bin")
    assert re.search(rf"DTD 1: +{name} +(59\.9|60\.)", decoded)
    assert (
        porches(decoded) == porches(run_program(tmp_path, "edid-decode", "--dmt", DMT[name])) != []
    )


@needs_edid_decode
def test_a_made_up_mode_passes_too(tmp_path):
    (tmp_path / "edid.bin").write_bytes(edid_block(Mode(960, 640, 1120, 660, 44.35)))
    assert "960x640" in run_program(tmp_path, "edid-decode", "--check", "edid.bin")


def test_the_command_writes_one_block_with_no_extension(tmp_path):
    assert main(["edid", "ulx3s-adapter", "-o", str(tmp_path / "edid.bin")]) == 0
    block = (tmp_path / "edid.bin").read_bytes()
    assert (len(block), block[126], sum(block) % 256) == (128, 0, 0)


def test_a_mode_that_it_cannot_describe_is_refused():
    with pytest.raises(LedwallError, match="4,095"):
        edid_block(Mode(5000, 64, 5100, 70, 30))
