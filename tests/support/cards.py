"""A receiving card in simulation, and scapy's frames for it."""

import struct
from functools import cache
from itertools import groupby

import numpy as np
from scapy.layers.inet import IP, UDP
from scapy.layers.l2 import Ether

from ledwall_hdl.light import draw_test_card
from ledwall_hdl.simulation.engines.cxxrtl_engine import run_cxxrtl
from ledwall_hdl.simulation.engines.harness import Stimulus
from ledwall_hdl.simulation.measure import panel_model, wall_pins
from ledwall_hdl.simulation.sources.ethernet import (
    line_feed,
    line_words,
    network_harness,
    pause,
    start_seconds,
)
from ledwall_hdl.wall import plan_wall
from ledwall_hdl.wall.plan.links import network_frame_seconds
from tests.support.helpers import frames_shown, small_panel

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


@cache
def prepared(wall):
    plan = plan_wall(wall)
    return plan, network_harness(plan)


def run_card(*bursts, wall=WALL, seconds=None, refreshes=3):
    """The trace, for bursts of words that begin `seconds` apart, or with ample time."""
    plan, harness = prepared(wall)
    words = [pause(start_seconds(plan))]
    for burst in bursts:
        rest = seconds - len(burst) / 125e6 if seconds else 1.2 * network_frame_seconds(plan)
        words += [burst, pause(rest)]
    feed = line_feed(plan, np.concatenate(words))
    clocks = int(len(feed.words) * feed.clocks) + refreshes * plan.timetable.period
    return run_cxxrtl(harness, Stimulus(clocks, feed=feed)).trace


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
