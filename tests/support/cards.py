"""A receiving card in simulation, and scapy's frames for it."""

import struct
from functools import cache
from itertools import groupby

import numpy as np
from scapy.layers.inet import IP, UDP
from scapy.layers.l2 import Ether

from ledwall_hdl.light import draw_test_card
from ledwall_hdl.simulation.engines.cxxrtl_engine import run_cxxrtl
from ledwall_hdl.simulation.engines.harness import NO_EDGE, Feed, Stimulus
from ledwall_hdl.simulation.measure import wall_pins
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.simulation.sources.ethernet import (
    frames_sent,
    line_feed,
    line_words,
    network_harness,
    pause,
    start_seconds,
    udp_frame,
)
from ledwall_hdl.wall import plan_wall
from ledwall_hdl.wall.network import Network
from ledwall_hdl.wall.plan.network import Intake
from tests.support.helpers import frames_shown, noise, small_panel, spacings

CARD_IP, CARD_MAC, BASE = "10.1.2.3", "02:00:0a:01:02:03", 70_001
OWN_IP, OWN_MAC = "10.1.9.9", "3c:22:fb:00:11:22"
NETWORK = {"address": f"{CARD_IP}/16", "base_offset": BASE}
TIMING = {"clock_mhz": 50}
# 24x25 pixels, which is more than a packet, on two ports of turned and multiplexed panels.
WALL = small_panel(
    25,
    12,
    4,
    layout={"parallel": 2, "rotation": 90},
    panel={"multiplexing": 1},
    network=NETWORK,
    timing={"clock_mhz": 43},  # the slowest that is allowed
)
# The same with every protocol. Its universes are 254 to 257, and its window is at 5,3.
PROTOCOLS = {"protocols": ["ddp", "sacn", "artnet", "colorlight"], "first_universe": 254}
PROTOCOLS |= {"show_after_ms": 0.2, "x": 5, "y": 3, "card_number": 3, "colorlight_order": "gbr"}
EVERY_PROTOCOL = WALL.model_copy(update={"network": Network(**NETWORK, **PROTOCOLS)})
EVERYONE = {"ether": {"dst": "ff:ff:ff:ff:ff:ff"}, "ip": {"dst": "255.255.255.255"}}


def ddp(payload=b"", offset=0, flags=0x40, kind=0x0B, target=1, sequence=0, length=None):
    length = len(payload) if length is None else length
    return (
        struct.pack(">4BIH", flags, sequence, kind, target, offset, length)
        + b"TIME" * (flags >> 4 & 1)
        + payload
    )


def packets(picture, size=1440, base=BASE, push=True, **fields):
    data, flags = picture.tobytes(), fields.pop("flags", 0x40)
    return [
        ddp(data[at : at + size], base + at, flags | (push and at + size >= len(data)), **fields)
        for at in range(0, len(data), size)
    ]


def frame(datagram, ether=None, ip=None, udp=None):
    layers = Ether(**{"src": OWN_MAC, "dst": CARD_MAC, **(ether or {})})
    layers /= IP(**{"src": OWN_IP, "dst": CARD_IP, **(ip or {})})
    return bytes(layers / UDP(**{"sport": 50_000, "dport": 4048, **(udp or {})}) / datagram).ljust(
        60, b"\0"
    )


def wire(datagrams, **layers):
    return line_words(frame(datagram, **layers) for datagram in datagrams)


def on_the_wire(wall, datagrams, gap=0):
    idle = np.zeros(gap, np.uint32), np.full(gap, NO_EDGE)
    words = line_words(udp_frame(wall.network, x) for x in datagrams)
    return np.concatenate([words, idle[0][:64], idle[1][64:]])


def ddp_frames(wall, seed, sizes=(1440, 1462, 301)):
    """Whole frames and parts of frames, in blocks of any order, and the pictures that they make."""
    random, picture = np.random.default_rng(seed), noise(wall)
    line_bytes = int(125e6 / plan_wall(wall).refresh_hz)
    bursts, pictures = [], []
    for number, gap in enumerate(spacings(seed, 2 * line_bytes)):
        size, new = int(random.choice(sizes)), noise(wall, 10 * seed + number)
        starts = random.permutation(range(0, new.size, size)).tolist()
        starts = starts[: len(starts) // 2] if number % 3 == 2 else starts
        picture = picture.copy()
        for at in starts:
            picture.ravel()[at : at + size] = new.ravel()[at : at + size]
        blocks = [
            ddp(new.tobytes()[at : at + size], at, 0x40 | (at == starts[-1])) for at in starts
        ]
        bursts.append(on_the_wire(wall, blocks, gap))
        pictures.append(picture)
    return np.concatenate(bursts), pictures


def garbage(random, good, protected):
    """Words for the line. Under a right CRC, only the `protected` bytes of `good` are spoilt."""
    kind, length = random.integers(4), random.integers(1, 2200)
    if kind == 0:  # noise on all ten wires
        return np.append(random.integers(1024, size=length), [0] * 12).astype(np.uint32)
    if kind == 1:
        return line_words([good[: random.integers(max(protected))] + random.bytes(length)])
    if kind == 2:
        cut = line_words([good])[: random.integers(len(good))]
        return np.append(cut, [0] * 12).astype(np.uint32)
    mutated = bytearray(good)
    mutated[random.choice(protected)] ^= 1 << random.integers(8)
    return line_words([bytes(mutated)])


@cache
def prepared(wall):
    plan = plan_wall(wall)
    return plan, network_harness(plan)


def run_card(*bursts, wall=WALL, seconds=None, refreshes=3):
    """The trace, for bursts of words that begin `seconds` apart, or with ample time."""
    plan, harness = prepared(wall)
    words = [pause(start_seconds(plan))]
    for burst in bursts:
        rest = seconds - len(burst) / 125e6 if seconds else 1.2 * Intake(plan).showing_seconds
        words += [burst, pause(rest)]
    feed = line_feed(plan, np.concatenate(words))
    clocks = int(len(feed.words) * feed.clocks) + refreshes * plan.timetable.period
    return run_cxxrtl(harness, Stimulus(clocks, feed=feed)).trace


def replies(*frames, wall=WALL, idle=3000):
    """What a card sends from power-up, if the line is `idle` for so long after each frame."""
    words = [x for frame in frames for x in (line_words([frame]), np.zeros(idle, np.uint32))]
    feed = Feed(np.concatenate([*words, np.zeros(3000, np.uint32)]), 1)
    trace = run_cxxrtl(prepared(wall)[1], Stimulus(len(feed.words), feed=feed)).trace
    assert np.diff(trace.edges("tx_control"))[1::2].min(initial=12) >= 12
    found = frames_sent(trace)
    assert len(found) == len(trace.edges("tx_control")) // 2
    return [Ether(x) for x in found]


def pictures_seen(trace, pictures, wall=WALL):
    """Which of `pictures` showed, in order, after the test card. Every refresh must be whole."""
    plan, panels, pins = prepared(wall)[0], panel_model(wall), wall_pins(trace)
    known = [draw_test_card(wall.width, wall.height), *pictures]
    frames = [plan.levels[picture] * plan.timetable.unit for picture in known]
    start = panels.pulses(pins).start[0]
    shown = frames_shown(panels.light(pins), start, trace.clocks, plan.timetable.period, frames)
    first, *others = (index - 1 for index, _ in groupby(shown))
    assert first == -1
    return others
