"""[network]'s protocols, and walls of many cards."""

import numpy as np
import pytest

from ledwall_hdl import LedwallError, fpga
from ledwall_hdl.cli import main
from ledwall_hdl.fpga import wall_verilog
from ledwall_hdl.light import draw_test_card
from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.preview import covered
from ledwall_hdl.wall import parse_wall, plan_wall
from ledwall_hdl.wall.drawing.patterns import start_picture
from ledwall_hdl.wall.plan.figures import plan_figures
from ledwall_hdl.wall.settings import settings_text
from tests.support.helpers import make_wall, noise, small_panel, wall_text

PANEL, TIMING = {"width": 64, "height": 32}, {"clock_mhz": 50}


def cards(count, **keys):
    return [{"address": f"10.0.0.{n + 1}", "x": 64 * n, **keys} for n in range(count)]


def test_a_file_without_the_new_keys_takes_only_ddp():
    network = make_wall(panel=PANEL, network={}).network
    assert (network.protocols, network.pass_on, network.universes(2048)) == (("ddp",), False, 0)


@pytest.mark.parametrize("written", [["sACN", "Art-Net"], ["E1.31", "artnet", "sacn"]])
def test_protocols_may_be_spelt_as_their_owners_do(written):
    network = make_wall(panel=PANEL, network={"protocols": written}).network
    assert network.protocols == ("sacn", "artnet")


def test_each_card_has_its_own_values_and_universes_follow_on():
    listed = cards(3)
    listed[1] |= {"first_universe": 100, "mac": "02:00:00:00:00:07", "y": 5}
    wall = make_wall(panel=PANEL, network={"protocols": "sacn"}, card=listed, timing=TIMING)
    assert (wall.width, wall.height, wall.module.width) == (192, 37, 64)
    found = plan_figures(plan_wall(wall))["cards"]
    assert [x["universes"] for x in found] == [[1, 13], [100, 112], [113, 125]]
    assert [x["mac"][-8:] for x in found] == ["00:00:01", "00:00:07", "00:00:03"]
    assert [(x.identity["number"], x.pass_on) for x in wall.networks] == [
        (n, True) for n in range(3)
    ]
    assert parse_wall(settings_text(wall)).networks == wall.networks


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"network": {"protocols": []}}, "one or more of"),
        ({"network": {"protocols": ["ddp", "opc"]}}, r'protocols is \["ddp", "opc"\]'),
        ({"network": {"protocols": ["ddp", "sacn"], "port": 5568}}, "another protocol's"),
        ({"network": {"protocols": ["sacn"], "first_universe": 0}}, "0 to 12, and sACN has 1"),
        (
            {"network": {"protocols": ["artnet"], "first_universe": 32_760}},
            "Art-Net has 0 to 32,767",
        ),
        ({"network": {"universe_channels": 511}}, "510 or 512"),
        ({"card": cards(2, x=63)}, "numbers 1 and 2 overlap"),
        ({"card": cards(2, address="10.0.0.1")}, "numbers 1 and 2 have the same address"),
        ({"card": cards(2, mac="02:00:00:00:00:01")}, "same address or mac"),
        ({"card": [*cards(1), {"address": "wall.local"}]}, "number 2: address is"),
        ({"card": [*cards(1), {"x": 64}]}, r"\[\[card\]\] number 2 has no address"),
        ({"card": [*cards(1), {"address": "10.0.0.9", "x": -1}]}, "number 2: x is -1"),
        ({"card": cards(1, x=30_000, y=30_000)}, "box round all cards"),
        ({"card": cards(1)[0]}, "for each card"),
        ({"card": cards(2), "network": {"address": "10.0.0.1"}}, "its own address"),
        ({"card": cards(2), "modules": {}}, "does not go with"),
    ],
)
def test_a_mistake_is_named(tables, words):
    with pytest.raises(LedwallError, match=words):
        make_wall(panel=PANEL, **tables)


@pytest.mark.parametrize(("count", "enough"), [(40, True), (41, False)])
def test_the_plan_gives_the_links_load_and_says_when_a_gigabit_is_not_enough(count, enough):
    wall = make_wall(panel=PANEL, layout={"parallel": 8}, card=cards(count), timing=TIMING)
    found = plan_figures(plan_wall(wall))
    # Each card's 49,152 bytes are 35 packets, and each of those has 76 more on the wire.
    assert found["link_load"] == pytest.approx(count * 60 * 8 * (49_152 + 35 * 76) / 1e9)
    assert any("gigabit is not enough" in x for x in found["warnings"]) != enough


@pytest.mark.parametrize("protocol", ["ddp", "sacn", "artnet", "colorlight"])
def test_each_card_shows_its_window(protocol):
    placed = [{"address": "10.0.0.1", "x": 4, "y": 1}, {"address": "10.0.1.2", "base_offset": 9}]
    wall = small_panel(3, 2, 3, network={"protocols": [protocol]}, card=placed, timing=TIMING)
    picture, due = noise(wall) // 128 * 255, np.zeros((3, 7, 3))
    due[1:, 4:], due[:2, :3] = picture[1:, 4:], picture[:2, :3]
    result = simulate(wall, picture, engine="amaranth")
    assert (result.faults, result.measured.tolist()) == ([], due.tolist())


def test_each_card_starts_with_a_test_card_of_its_own_and_no_led_is_between_them():
    placed = [{"address": "10.0.0.1", "x": 20, "y": 3}, {"address": "10.0.0.2"}]
    wall, due = small_panel(16, 8, card=placed, timing=TIMING), np.full((11, 36, 3), -1)
    due[3:, 20:] = due[:8, :16] = draw_test_card(16, 8)
    assert (start_picture(plan_wall(wall)) == due.clip(min=0)).all()
    assert (covered(wall) == (due[..., 0] >= 0)).all()


def test_one_export_serves_all_cards():
    text = wall_verilog(small_panel(card=cards(2), timing=TIMING))
    assert "card_ip = 'ha000002" in text
    assert all(x in text for x in ("input [47:0] card_mac", "next_rx_clock"))


@pytest.mark.parametrize("options", [["--flash"], ["--flash", "--card", "3"], ["--card", "1"]])
def test_flashing_needs_the_number_of_a_card(options, tmp_path, capsys):
    board = {"name": "colorlight-5a-75b-v8"}
    (path := tmp_path / "wall.toml").write_text(wall_text(panel=PANEL, board=board, card=cards(2)))
    assert main(["build", str(path), *options])
    assert "--card" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("board", "options", "flashed"),
    [
        ({}, ["--card", "2"], "ledwall-card-2.bit"),
        ({"pattern": "probe"}, ["--card", "2"], "ledwall.bit"),
        ({"pattern": "probe"}, [], "ledwall.bit"),
    ],
)
def test_the_named_cards_bitstream_is_flashed(board, options, flashed, tmp_path, monkeypatch):
    def build(wall, folder, **_):
        report = dict.fromkeys(("fmax_mhz", "clock_mhz", "logic_cells", "block_rams"), 1)
        report["plan"] = plan_figures(plan_wall(wall))
        if not board:
            report["bitstreams"] = ["ledwall-card-1.bit", "ledwall-card-2.bit"]
        return fpga.Build(folder / report.get("bitstreams", ["ledwall.bit"])[0], report)

    given = []
    monkeypatch.setattr(fpga, "build_bitstream", build)
    monkeypatch.setattr(fpga, "flash_bitstream", lambda path, *_, **__: given.append(path))
    tables = {"board": {"name": "colorlight-5a-75b-v8"} | board, "timing": TIMING}
    (path := tmp_path / "wall.toml").write_text(wall_text(panel=PANEL, card=cards(2), **tables))
    assert not main(["build", str(path), "-o", str(tmp_path / "out"), "--flash", *options])
    assert given == [tmp_path / "out" / flashed]
