"""`ledwall send` to cards, on loopback."""

import re
import socket
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from ledfx_senders import DDPSender
from PIL import Image
from sacn.messages.data_packet import DataPacket
from sacn.messages.sync_packet import SyncPacket

from ledwall_hdl.cli import main
from ledwall_hdl.host.cards import CardSender
from ledwall_hdl.wall import load_wall
from ledwall_hdl.wall.plan.network import Intake
from tests.support.cards import ddp
from tests.support.helpers import make_wall, noise, wall_text
from tests.support.senders import art, art_dmx, universes

PANEL = {"width": 32, "height": 16}


@pytest.fixture
def cards(tmp_path, monkeypatch):
    """Four sockets, and their addresses."""
    monkeypatch.chdir(tmp_path)
    with ExitStack() as stack:
        sockets = [stack.enter_context(socket.socket(type=socket.SOCK_DGRAM)) for _ in range(4)]
        for card in sockets:
            card.bind(("127.0.0.1", 0))
            card.settimeout(10)
        yield sockets, [f"127.0.0.1:{card.getsockname()[1]}" for card in sockets]


def test_one_card_gets_what_an_outside_sender_would_send(cards, tmp_path):
    (card, *_), (address, *_) = cards
    picture = noise(make_wall(panel=PANEL))
    Image.fromarray(picture).save("a.png")
    (tmp_path / "wall.toml").write_text(wall_text(panel=PANEL))
    assert main(["send", "wall.toml", "a.png", "--to", address]) == 0
    DDPSender(picture.size, destination="127.0.0.1", port=card.getsockname()[1]).send(
        picture.reshape(-1, 3)
    )
    received = [card.recv(2000) for _ in range(6)]  # a still is sent twice
    but_sequence = [x[:1] + x[2:] for x in received]
    assert but_sequence[:2] == but_sequence[4:]


def test_a_grid_of_cards_gets_its_shares_and_then_a_push_each(cards, tmp_path):
    picture = noise(make_wall(panel={"width": 64, "height": 32}))
    Image.fromarray(picture).save("a.png")
    network = {"address": "127.0.0.1/8", "base_offset": 9}
    (tmp_path / "wall.toml").write_text(wall_text(panel=PANEL, network=network))
    assert main(["send", "wall.toml", "a.png", "--grid", "2x2", "--to", ", ".join(cards[1])]) == 0
    for card, (y, x) in zip(cards[0], [(0, 0), (0, 32), (16, 0), (16, 32)], strict=True):
        share = picture[y : y + 16, x : x + 32].tobytes()
        due = [
            ddp(share[:1440], 9, sequence=1),
            ddp(share[1440:], 1449, sequence=1),
            ddp(flags=0x41, sequence=1),
        ]
        assert [card.recv(2000) for _ in due] == due


def test_a_walls_own_cards_get_their_windows_and_all_pixels_before_any_push(cards, tmp_path):
    (card, *_), (address, *_) = cards
    placed = [{"address": "10.0.0.1", "x": 32}, {"address": "10.0.0.2", "y": 5, "base_offset": 9}]
    (tmp_path / "wall.toml").write_text(wall_text(panel=PANEL, card=placed))
    picture = noise(load_wall("wall.toml"))
    Image.fromarray(picture).save("a.png")
    assert main(["send", "wall.toml", "a.png", "--to", f"{address},{address}"]) == 0
    first, second = picture[:16, 32:].tobytes(), picture[5:, :32].tobytes()
    due = [(first[:1440], 0), (second[:1440], 9), (first[1440:], 1440), (second[1440:], 1449)]
    due = [*(ddp(*x, sequence=1) for x in due), *[ddp(flags=0x41, sequence=1)] * 2]
    assert [card.recv(2000) for _ in due] == due
    assert main(["send", "wall.toml", "a.png", "--to", address]) == 1


@pytest.mark.parametrize("protocol", ["sacn", "artnet"])
def test_a_card_without_ddp_gets_universes_and_a_sync(cards, tmp_path, protocol):
    (card, *_), (address, *_) = cards
    network = {"protocols": ["colorlight", protocol], "first_universe": 300}
    (tmp_path / "wall.toml").write_text(wall_text(panel=PANEL, network=network))
    picture = noise(make_wall(panel=PANEL))
    Image.fromarray(picture).save("a.png")
    assert main(["send", "wall.toml", "a.png", "--to", address]) == 0
    *data, sync = (card.recv(2000) for _ in range(5))
    parts = universes(picture, 510, 300)
    if protocol == "artnet":
        assert [x[:12] + x[13:] for x in data] == [
            art_dmx(*x)[:12] + art_dmx(*x)[13:] for x in parts.items()
        ]
        assert sync == art(0x5200)
    else:
        found = [DataPacket.make_data_packet(x) for x in data]
        assert {x.universe: bytes(x.dmxData).rstrip(b"\0") for x in found} == {
            universe: part.rstrip(b"\0") for universe, part in parts.items()
        }
        assert {x.syncAddr for x in found} == {SyncPacket.make_sync_packet(sync).syncAddr}


def test_packets_are_paced_for_a_card_that_cannot_take_a_burst(cards, monkeypatch):
    wall = make_wall(panel=PANEL)
    monkeypatch.setattr(Intake, "packet_seconds", 0.02)
    with CardSender(wall, cards[1][:1]) as sender:
        start = time.monotonic()
        sender.show(noise(wall))
        sender.show(noise(wall))
        assert time.monotonic() - start >= 0.08


def test_a_bad_port_and_one_in_use_are_explained(cards, capsys):
    Image.new("RGB", (1, 1)).save("a.png")
    assert main(["send", "icebreaker", "a.png", "--to", "127.0.0.1:99999"]) == 1
    assert main(["sim", "icebreaker", "--listen", cards[1][0].split(":")[1]]) == 1
    assert re.search("is not a host.*\n.*Give --listen another port", capsys.readouterr().err)


def test_listen_with_no_number_takes_the_wall_files_port(cards, tmp_path, capsys):
    (card, *_), (address, *_) = cards
    network = {"port": card.getsockname()[1]}
    (tmp_path / "wall.toml").write_text(wall_text(panel=PANEL, network=network))
    assert main(["sim", "wall.toml", "--listen"]) == 1
    assert f"cannot listen on {address}:" in capsys.readouterr().err


def test_a_still_arrives_whole_though_packets_are_lost_while_arp_resolves(cards, tmp_path):
    (card, *_), (address, *_) = cards
    picture = noise(make_wall(panel=PANEL))
    Image.fromarray(picture).save("a.png")
    (tmp_path / "wall.toml").write_text(wall_text(panel=PANEL))
    with ThreadPoolExecutor() as pool:
        sending = pool.submit(main, ["send", "wall.toml", "a.png", "--to", address])
        arrivals = [(card.recv(2000), time.monotonic()) for _ in range(4)]
    assert sending.result() == 0
    assert arrivals[2][1] - arrivals[0][1] > 0.1
    assert b"".join(packet[10:] for packet, _ in arrivals[2:]) == picture.tobytes()
