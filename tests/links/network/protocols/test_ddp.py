"""DDP at the RGMII pins, and light at the panels'."""

import json
import socket
from itertools import pairwise

import numpy as np
import pytest
from ledfx_senders import DDPSender
from scapy.layers.inet import IP, UDP, IPOption_NOP
from scapy.layers.l2 import Ether

from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.measure import wall_pins
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.simulation.sources.ethernet import line_words
from ledwall_hdl.wall.plan.network import Intake
from tests.support.cards import (
    BASE,
    CARD_IP,
    CARD_MAC,
    EVERYONE,
    NETWORK,
    OWN_IP,
    OWN_MAC,
    TIMING,
    WALL,
    ddp,
    frame,
    garbage,
    packets,
    pictures_seen,
    prepared,
    replies,
    run_card,
    wire,
)
from tests.support.helpers import noise, small_panel
from tests.support.senders import DATA, SYNCS, art, factory, factory_rows, factory_show, udp
from tests.support.tools import needs_compiler

pytestmark = needs_compiler
PICTURES = [noise(WALL, n) for n in range(12)]
SIZE = PICTURES[0].size
SYNC = bytes.fromhex("41 00 80 01 00 00 00 00 00 00")  # xLights'


def test_every_senders_type_byte_sequence_and_size():
    bursts = [
        wire(packets(PICTURES[0], kind=0x00)),  # xLights and FPP
        wire(packets(PICTURES[1], 1410, kind=0x01)),  # old xLights
        wire(packets(PICTURES[2], sequence=7)),  # LedFx repeats it
        wire(packets(PICTURES[3], sequence=7, kind=0x8B)),  # Hyperion
        wire(packets(PICTURES[4], 1458, flags=0x50, target=255)),  # a timecode, in a full frame
        wire(packets(PICTURES[5], 1462), udp={"chksum": 0}, ip={"flags": "DF"}),
        wire(packets(PICTURES[6], kind=0x0D)),  # ddp-rs
        wire(packets(PICTURES[7], kind=0x0A)),  # WLED 0.14.0-b1
    ]
    assert pictures_seen(run_card(*bursts), PICTURES) == list(range(8))


def test_of_a_longer_stream_the_part_within_the_wall_is_taken_with_its_push():
    random, bursts = np.random.default_rng(0), []
    margins = [(0, 3), (1, 0), (1439, 1), (1441, 1462), (BASE, 9000), (2, 20_000), (0, 0)]
    for picture, (before, after) in zip(PICTURES, margins, strict=False):
        stream = random.bytes(before) + picture.tobytes() + random.bytes(after)
        bursts.append(wire(packets(np.frombuffer(stream, np.uint8), 1462, BASE - before)))
    assert pictures_seen(run_card(*bursts, seconds=1e-3), PICTURES) == list(range(len(margins)))


@pytest.mark.parametrize("offset", [BASE + SIZE, BASE - 300, BASE + (1 << 31), BASE + 4096, 0])
def test_a_block_outside_the_wall_pushes_and_draws_nothing(offset):
    bursts = wire(packets(PICTURES[0])), wire(packets(PICTURES[1], push=False))
    outside = wire([ddp(b"\xff" * 300, offset, 0x41)])
    assert pictures_seen(run_card(*bursts, outside), PICTURES) == [0, 1]


def test_a_sender_that_never_pushes_is_shown_until_one_does():
    bursts = [wire(packets(x, push=number == 3)) for number, x in enumerate(PICTURES[:5])]
    assert pictures_seen(run_card(*bursts), PICTURES) == [0, 1, 2, 3]


def test_payloads_that_split_pixels_come_in_any_order_and_a_broadcast_shows_them():
    random, bursts = np.random.default_rng(0), []
    for picture in PICTURES[:4]:
        cuts = [0, *np.unique([1, 2, 4, 1201, 1202, *random.integers(1, SIZE, 12)]).tolist(), SIZE]
        blocks = [ddp(picture.tobytes()[a:b], BASE + a) for a, b in pairwise(cuts)]
        bursts += [wire([blocks[n] for n in random.permutation(len(blocks))])]
        bursts += [wire([SYNC], **EVERYONE)]
    bursts[3] = wire([SYNC], ether=EVERYONE["ether"], ip={"dst": "10.1.255.255"})
    assert pictures_seen(run_card(*bursts[:-1]), PICTURES) == [0, 1, 2]


def test_the_shortest_packets_after_the_longest_are_taken_at_line_rate():
    sizes, picture = [1462, *[1, 8, 3] * 25], PICTURES[0].tobytes()
    cuts = [0, *np.cumsum(sizes).tolist(), SIZE]
    blocks = [ddp(picture[a:b], BASE + a) for a, b in pairwise(cuts)]
    assert pictures_seen(run_card(wire([*blocks * 3, SYNC])), PICTURES) == [0]


def test_the_picture_carries_over_pushes_but_the_test_card_does_not():
    steps = [np.zeros(SIZE, np.uint8)]
    bursts = [wire([SYNC], **EVERYONE)]  # for other cards: ours has no pixels yet
    for number, (start, stop) in enumerate([(301, 902), (0, 5), (SIZE - 1, SIZE), (600, 700)]):
        steps.append(steps[-1].copy())
        steps[-1][start:stop] = PICTURES[number].ravel()[start:stop] | 128
        bursts += [wire([ddp(steps[-1][start:stop].tobytes(), BASE + start, 0x41)]), wire([SYNC])]
    assert pictures_seen(run_card(*bursts), [x.reshape(PICTURES[0].shape) for x in steps]) == [
        1,
        2,
        3,
        4,
    ]


def test_ledfx_senders_packets():
    with socket.socket(type=socket.SOCK_DGRAM) as listener:
        listener.bind(("127.0.0.1", 0))
        listener.settimeout(10)
        sender = DDPSender(SIZE, destination="127.0.0.1", port=listener.getsockname()[1])
        bursts = []
        for picture in PICTURES[:2]:
            sender.send(picture.reshape(-1, 3))
            bursts.append([listener.recv(2000), listener.recv(2000)])
    moved = [
        [x[:4] + (BASE + int.from_bytes(x[4:8])).to_bytes(4) + x[8:] for x in burst]
        for burst in bursts
    ]
    assert pictures_seen(run_card(*map(wire, moved)), PICTURES) == [0, 1]


WHITE = b"\xff" * 300
PUSHED = ddp(WHITE, BASE, 0x41)


def on_line(data):
    return line_words([data])


def changed(words, at, mask):
    words[at] ^= mask
    return words


BAD = {
    "a wrong CRC": changed(on_line(frame(PUSHED)), -13, 1),
    "a damaged pixel": changed(on_line(frame(PUSHED, udp={"chksum": 0})), 200, 1),
    "an error from the PHY": changed(on_line(frame(PUSHED)), 200, 1 << 9),
    "a broken preamble": changed(on_line(frame(PUSHED)), 2, 1),
    "a wrong IP checksum": wire([PUSHED], ip={"chksum": 1}),
    "a wrong UDP checksum": wire([PUSHED], udp={"chksum": 1}),
    "a runt": on_line(frame(ddp(WHITE[:6], BASE, 0x41))[:59]),
    "an oversize frame": wire([ddp(b"\xff" * 1463, BASE, 0x41)]),
    "a jumbo frame": on_line(frame(PUSHED).ljust(2048 + 400, b"\xff")),
    "a cut frame": on_line(frame(PUSHED, udp={"chksum": 0})[:-1]),
    "a first fragment": wire([PUSHED], ip={"flags": "MF"}),
    "a later fragment": wire([PUSHED], ip={"frag": 1}),
    "IP options": wire([PUSHED], ip={"options": [IPOption_NOP()] * 4}),
    "IP version 6": wire([PUSHED], ip={"version": 6}),
    "another protocol": wire([PUSHED], ip={"proto": 6}, udp={"chksum": 0}),
    "another EtherType": wire([PUSHED], ether={"type": 0x8100}),
    "another MAC": wire([PUSHED], ether={"dst": "02:00:0a:01:02:04"}),
    "another address": wire([PUSHED], ip={"dst": "10.1.2.4"}),
    "another subnet's broadcast": wire(
        [PUSHED], ether=EVERYONE["ether"], ip={"dst": "10.2.255.255"}
    ),
    "another port": wire([PUSHED], udp={"dport": 4049}),
    "an IP length that lies": wire([PUSHED], ip={"len": 338 + 2048}, udp={"chksum": 0}),
    "a UDP length that lies": wire([PUSHED], udp={"len": 317, "chksum": 0}),
    "a DDP length too long": wire([ddp(WHITE, BASE, 0x41, length=301)]),
    "a DDP length too short": wire([ddp(WHITE, BASE, 0x41, length=299)]),
    "a DDP length that wraps": wire([ddp(WHITE, BASE, 0x41, length=300 + 2048)]),
    "half a header": wire([PUSHED[:7]]),
    "RGBW": wire([ddp(WHITE, BASE, 0x41, kind=0x1B)]),
    "from storage": wire([ddp(WHITE, BASE, 0x49)]),
    "a query": wire([ddp(WHITE, BASE, 0x43)]),
    "a reply": wire([ddp(WHITE, BASE, 0x45)]),
    "version 2": wire([ddp(WHITE, BASE, 0x81)]),
    "JSON": wire([ddp(WHITE, BASE, 0x41, target=250)]),
}


@pytest.mark.parametrize("fault", [*BAD, None])
def test_a_bad_packet_neither_draws_nor_pushes(fault):
    # The second picture waits unpushed while the packet comes, and is then pushed.
    first, second = (
        wire(packets(picture, push=push))
        for picture, push in zip(PICTURES, (True, False), strict=False)
    )
    painted = PICTURES[1].copy()
    painted.ravel()[:300] = 255
    packet = BAD.get(fault, wire([PUSHED]))
    if fault is None:  # the packet that the others are made from does both
        assert pictures_seen(run_card(first, second, packet), [PICTURES[0], painted]) == [0, 1]
        return
    assert pictures_seen(run_card(first, second, packet), PICTURES) == [0]
    assert pictures_seen(run_card(first, second, packet, wire([SYNC])), PICTURES) == [0, 1]


@pytest.mark.parametrize("seed", range(4))
def test_after_any_garbage_the_next_frame_shows_and_the_scan_never_stalls(seed):
    random, bursts = np.random.default_rng(seed), []
    good, protected = frame(PUSHED), [*range(6), *range(12, 60)]  # all but the sender's MAC
    for picture in PICTURES[:5]:
        before = [garbage(random, good, protected) for _ in range(40)]
        bursts.append(np.concatenate([*before, wire(packets(picture))]))
    trace = run_card(*bursts, seconds=1e-3)
    assert pictures_seen(trace, PICTURES) == list(range(5))
    starts, plan = panel_model(WALL).pulses(wall_pins(trace)).start, prepared(WALL)[0]
    count = len(plan.timetable.pulses)
    assert set(starts[count:] - starts[:-count]) == {plan.timetable.period}


def test_frames_at_the_planned_rate_all_show_and_faster_ones_are_dropped_whole():
    bursts = [wire(packets(picture, 300)) for picture in PICTURES]
    seconds = Intake(prepared(WALL)[0]).frame_seconds
    assert pictures_seen(
        run_card(*(wire(packets(x)) for x in PICTURES), seconds=seconds), PICTURES
    ) == list(range(12))
    seen = pictures_seen(run_card(*bursts, seconds=seconds / 3), PICTURES)
    assert 2 < len(seen) < 12
    assert seen == sorted(seen)


def test_chips_shifted_rows_and_a_budget_work_behind_the_network():
    panel, power = {"driver": "fm6126a", "row_addressing": 5}, {"budget_a": 0.006}
    wall = small_panel(3, 4, 3, panel=panel, power=power, network=NETWORK, timing=TIMING)
    result = simulate(wall, noise(wall), engine="amaranth")
    assert result.faults == []
    assert 0.005 < result.report["measured"]["current_a"] <= 0.006


STATUS, CONFIG = (ddp(flags=0x42, kind=0, target=x) for x in (251, 250))  # as xLights asks


def test_both_of_xlights_queries_are_answered_though_they_come_back_to_back():
    found = replies(frame(STATUS, **EVERYONE), frame(CONFIG, **EVERYONE), idle=0)
    texts = [bytes(reply[UDP].payload)[10:] for reply in found]
    for reply, text, target in zip(found, texts, (251, 250), strict=True):
        due = Ether(src=CARD_MAC, dst=OWN_MAC) / IP(src=CARD_IP, dst=OWN_IP, id=0, flags="DF")
        due /= UDP(sport=4048, dport=50_000, chksum=0) / ddp(text, 0, 0x45, 0, target)
        assert bytes(reply) == bytes(due)
    status, config = map(json.loads, texts)
    assert [status["status"][x] for x in ("man", "mod", "ver")] == ["ledwall-hdl", "24x25", "0.1.0"]
    assert (
        sum((int(x["ts"], 10) + 1) * int(x["l"], 10) * 3 for x in config["config"]["ports"]) == SIZE
    )


def test_each_asker_gets_its_own_answer_and_other_queries_get_none():
    other = {
        "ether": {"src": "02:00:00:00:00:09"},
        "ip": {"src": "10.1.255.254"},
        "udp": {"sport": 9},
    }
    unanswered = [
        frame(ddp(flags=0x42, target=1)),
        frame(ddp(flags=0x46, target=251)),
        frame(ddp(flags=0x40, target=251)),
        frame(STATUS, ip={"dst": "10.1.2.4"}),
        frame(STATUS, udp={"dport": 4049}),
        frame(STATUS, udp={"chksum": 1}),
        frame(STATUS[:9]),
    ]
    found = replies(frame(STATUS), *unanswered, frame(CONFIG, **other))
    assert [(x.dst, x[IP].dst, x[UDP].dport) for x in found] == [
        (OWN_MAC, OWN_IP, 50_000),
        ("02:00:00:00:00:09", "10.1.255.254", 9),
    ]
    assert IP(bytes(IP(**{**found[1][IP].fields, "chksum": None}))).chksum == found[1][IP].chksum


def test_a_protocol_that_is_not_named_is_not_taken():
    others = [udp(DATA[name](1, WHITE)) for name in DATA] + [udp(x) for x in SYNCS.values()]
    others += [*factory_rows(PICTURES[1]), factory_show(), factory(7, b""), udp(art(0x2000))]
    assert pictures_seen(run_card(wire(packets(PICTURES[0])), line_words(others)), PICTURES) == [0]
    assert replies(*others, idle=9000) == []
