"""One build for many cards: the second's bitstream is unpacked, and its values run at the balls."""

import json
import re

import pytest
from scapy.layers.l2 import ARP, Ether

from ledwall_hdl import LedwallError
from ledwall_hdl.fpga import build, build_bitstream
from ledwall_hdl.fpga.card_bitstreams import identity_places, with_identity
from ledwall_hdl.tools import tool_command
from tests.support.cards import CARD_IP, CARD_MAC, OWN_MAC, TIMING, frame, packets
from tests.support.colorlight import assert_shows, netlist_in, ping, run_board, who_has
from tests.support.helpers import noise, small_panel
from tests.support.tools import needs_icarus
from tests.support.waveforms import run_program

CARDS = [{"address": "10.1.2.9/16"}, {"address": f"{CARD_IP}/16", "x": 3, "base_offset": 70_001}]
TABLES = {"layout": {"parallel": 8}, "board": {"name": "colorlight-5a-75b-v7"}, "timing": TIMING}


def unpacked(folder, card):
    """Each setting of a bitstream, by its tile and name."""
    run_program(folder, *tool_command("yowasp-ecpunpack"), f"ledwall-card-{card}.bit", "unpacked")
    tiles = (folder / "unpacked").read_text().split("\n.")
    return {
        (tile.split("\n")[0].split()[-1], line.rpartition(" ")[0] if "INIT" in line else line): line
        for tile in tiles
        for line in tile.split("\n")[1:]
    }


@needs_icarus
@pytest.mark.long
def test_cards_differ_only_in_their_own_values_and_each_passes_frames_on(tmp_path, monkeypatch):
    wall, places, placements = small_panel(3, 2, 3, card=CARDS, **TABLES), {}, []
    monkeypatch.setattr(
        build, "identity_places", lambda x: places.update(identity_places(x)) or places
    )
    made = build_bitstream(wall, tmp_path, progress=lambda step, *_: placements.append(step))
    assert [step for step in placements if "Placing" in step] == ["Placing and routing, seed 1"]
    assert sorted(x.name for x in tmp_path.glob("*.bit")) == made.report["bitstreams"]
    first, second = unpacked(tmp_path, 1), unpacked(tmp_path, 2)
    luts = {(tile, f"word: {lut}.INIT"): place for (tile, lut), place in places.items()}
    assert set() < {key for key, _ in first.items() ^ second.items()} <= set(luts)

    # A LUT that is all ones is a bitstream's default, and is not listed.
    netlist = json.loads((tmp_path / "ledwall.json").read_text())
    for key, (name, bit) in luts.items():
        cell = netlist["modules"]["ledwall"]["cells"][f"identity_{name}_{bit}"]
        cell["parameters"]["INIT"] = re.sub(r".* ", "", second.get(key, "1" * 16))
    (tmp_path / "ledwall.json").write_text(json.dumps(netlist))

    picture, back = noise(wall.module), [Ether(dst=OWN_MAC) / bytes([n] * 100) for n in range(2)]
    job = [(who_has("10.1.2.9"), 1), (who_has(CARD_IP), 1), (back[0], 2, 1)]
    job += [(ping(bytes(600)), 1), (back[1], 1, 1)]  # this one comes while the card replies
    job += [(frame(packets(picture)[0]), 8), (b"", 6)]
    result = run_board(wall.module, lambda _, folder: netlist_in(folder), tmp_path, job)
    assert_shows(wall.module, result["pins"], picture)
    onward = [bytes(x).ljust(60, b"\0").hex() for x, _, *socket in job[:-1] if not socket]
    assert result["passed_on"] == onward
    arp, one, echo, two = (Ether(bytes.fromhex(x)) for x in result["replies"])
    assert (arp[ARP].psrc, arp[ARP].hwsrc, len(echo)) == (CARD_IP, CARD_MAC, 642)
    assert list(map(bytes, (one, two))) == list(map(bytes, back))


def test_a_design_without_a_lut_where_one_should_be_is_refused():
    config = ".tile R2C3:PLC2\nword: SLICEA.K0.INIT 1111111111111111\n"
    places = {("R2C3:PLC2", "SLICEA.K0"): ("x", 1)}
    assert with_identity(config, places, {"x": 1}) == config.replace("1" * 16, "0" * 16)
    with pytest.raises(LedwallError, match="no room"):
        with_identity(config.replace("K0", "K1"), places, {"x": 1})
