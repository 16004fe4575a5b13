"""A computer on the wire: UDP datagrams, as the words that a card's RGMII pins see."""

import struct
import zlib
from collections.abc import Iterable
from math import ceil

import numpy as np
from amaranth.lib import wiring

from ...links.patterns.test_card import PIXEL_CLOCKS
from ...systems import NetworkWall
from ...wall import Plan
from ...wall.network import LINE_HZ, Network
from ...wall.plan.links import lasting_clocks, network_frame_seconds, packet_seconds
from ...wall.plan.sdram.choice import sdram_traffic
from ..engines.harness import NO_EDGE, Feed, Harness
from ..sdram.chip import ROWS, SdramChip, WithSdram
from ..sdram.rules import PARTS
from .video import Words

CARRIER = 0b11 << 8
GAP_BYTES = 12
RUN_OUT_BYTES = 64  # of idle line, in which a card finishes with a frame

_COMPUTER_MAC = bytes.fromhex("020000000001")


def network_harness(plan: Plan, *, mostly_idle: bool = False) -> Harness:
    fed = "rx_clock", "rx_data", "rx_control"
    card: wiring.Component = NetworkWall(plan)
    if (traffic := sdram_traffic(plan)) and (fitted := plan.wall.board.kind.sdram):
        rows = -(-traffic.layout.words * ROWS // fitted.words)  # the others would only take time
        card = WithSdram(card, SdramChip(PARTS[fitted.part], 1e9 / plan.clock_hz, rows))
    return Harness(card, plan.clock_hz, fed=fed, mostly_idle=mostly_idle)


def _checksum(data: bytes) -> bytes:
    total = int(np.frombuffer(data + bytes(len(data) % 2), ">u2").sum(dtype=np.int64))
    return (0xFFFF - total % 0xFFFF).to_bytes(2)


def udp_frame(network: Network, datagram: bytes) -> bytes:
    """An Ethernet frame for the card, without its check."""
    addresses = bytes([192, 0, 2, 1]) + network.ip_bytes
    udp = struct.pack(">3H", 49_152, network.port, 8 + len(datagram))
    udp += _checksum(addresses + bytes([0, 17]) + udp[4:] + udp + datagram) + datagram
    ip = struct.pack(">2B3H2B", 0x45, 0, 20 + len(udp), 0, 0x4000, 64, 17)
    ip += _checksum(ip + addresses) + addresses
    return (network.mac_bytes + _COMPUTER_MAC + b"\x08\x00" + ip + udp).ljust(60, b"\0")


def line_words(frames: Iterable[bytes], seconds: float = 0) -> Words:
    """Frames back to back or else `seconds` apart, each with its preamble and check."""
    words: list[Words] = [np.zeros(0, np.uint32)]
    for frame in frames:
        sent = b"\x55" * 7 + b"\xd5" + frame + zlib.crc32(frame).to_bytes(4, "little")
        words += [
            (np.frombuffer(sent, np.uint8) | np.uint32(CARRIER)).astype(np.uint32),
            np.zeros(max(GAP_BYTES, ceil(seconds * LINE_HZ) - len(sent)), np.uint32),
        ]
    return np.concatenate(words)


def pause(seconds: float) -> Words:
    """An idle line. Its clock is stopped once nothing more can happen, which saves time."""
    words = np.full(max(round(seconds * LINE_HZ), RUN_OUT_BYTES), NO_EDGE)
    words[:RUN_OUT_BYTES] = 0
    return words


def line_feed(plan: Plan, words: Words) -> Feed:
    return Feed(words, plan.clock_hz / LINE_HZ)


def start_seconds(plan: Plan) -> float:
    """From reset until a card has drawn the test card and is ready for packets."""
    drawing = PIXEL_CLOCKS * plan.wall.width * plan.wall.height
    if traffic := sdram_traffic(plan):
        drawing += traffic.test_clocks + ceil(traffic.pixel_clocks * drawing / PIXEL_CLOCKS)
    return (drawing + plan.settle_clocks + lasting_clocks(plan)) / plan.clock_hz


def frame_burst(plan: Plan, datagrams: Iterable[bytes], after_seconds: float = 0) -> Feed:
    """The datagrams as quickly as the card takes them, and then time to show what they push."""
    assert plan.wall.network is not None
    words = line_words((udp_frame(plan.wall.network, x) for x in datagrams), packet_seconds(plan))
    showing = (lasting_clocks(plan) + plan.timetable.period) / plan.clock_hz
    waits = pause(after_seconds), pause(max(showing, network_frame_seconds(plan)))
    return line_feed(plan, np.concatenate([waits[0], words, waits[1]]))
