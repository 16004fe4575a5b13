"""A computer on the wire: UDP datagrams, as the words that a card's RGMII pins see."""

import struct
import zlib
from collections.abc import Iterable
from ipaddress import IPv4Address
from math import ceil

import numpy as np
from amaranth.lib import wiring

from ...host.packets import colorlight_frames, frame_packets
from ...light.curves import Codes
from ...links.patterns.test_card import PIXEL_CLOCKS
from ...systems import NetworkWall
from ...wall import Plan
from ...wall.network import LINE_HZ, Network, protocol_of
from ...wall.plan.links import lasting_clocks
from ...wall.plan.network import Intake
from ...wall.plan.sdram.choice import sdram_traffic
from ..engines.harness import NO_EDGE, Feed, Harness
from ..sdram.chip import ROWS, SdramChip
from ..sdram.fitted import WithSdram
from ..sdram.rules import PARTS
from ..trace import Trace
from .video import Words

CARRIER = 0b11 << 8
GAP_BYTES = 12
RUN_OUT_BYTES = 64  # of idle line, in which a card finishes with a frame

_COMPUTER = "192.0.2.1", 49_152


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


def udp_frame(network: Network, datagram: bytes, source: tuple[str, int] = _COMPUTER) -> bytes:
    """An Ethernet frame for the card, without its check, to the port of the datagram's protocol.

    The sender's MAC holds its port, so that a reply to another port can still be traced back.
    """
    addresses, mac = (
        IPv4Address(source[0]).packed + network.ip_bytes,
        b"\2\0\0\0" + source[1].to_bytes(2),
    )
    port = network.ports.get(protocol_of(datagram), network.port)
    udp = struct.pack(">3H", source[1], port, 8 + len(datagram))
    udp += _checksum(addresses + bytes([0, 17]) + udp[4:] + udp + datagram) + datagram
    ip = struct.pack(">2B3H2B", 0x45, 0, 20 + len(udp), 0, 0x4000, 64, 17)
    ip += _checksum(ip + addresses) + addresses
    return (network.mac_bytes + mac + b"\x08\x00" + ip + udp).ljust(60, b"\0")


def sent_to(frame: bytes) -> tuple[bytes, tuple[str, int]]:
    """The datagram in a reply to a `udp_frame`, and the `source` of that."""
    datagram = frame[42 : 34 + int.from_bytes(frame[38:40])]
    return datagram, (str(IPv4Address(frame[30:34])), int.from_bytes(frame[4:6]))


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
        drawing += traffic.test_clocks + traffic.taking_clocks()
    return (drawing + plan.settle_clocks + lasting_clocks(plan)) / plan.clock_hz


def frame_burst(plan: Plan, network: Network, picture: Codes, after_seconds: float = 0) -> Feed:
    """A card's picture in its first protocol, as quickly as it may come, and time to show it."""
    intake = Intake(plan, network.protocols[0])
    if intake.protocol == "colorlight":
        frames = colorlight_frames(picture, network.x, network.y, network.colorlight_order)
    else:
        datagrams, show = frame_packets(intake.protocol, network, picture)
        frames = (udp_frame(network, x) for x in (*datagrams, show))
    words = line_words(frames, intake.packet_seconds)
    waits = pause(after_seconds), pause(intake.showing_seconds)
    return line_feed(plan, np.concatenate([waits[0], words, waits[1]]))


def frames_sent(trace: Trace) -> list[bytes]:
    """Those on `tx` whose check is right, in a run that had one edge of the line in each clock."""
    sent, edges = trace.every_clock("tx_data", 0, 8).astype(np.uint8), trace.edges("tx_control")
    whole = (
        sent[start + 8 : end].tobytes() for start, end in zip(edges[::2], edges[1::2], strict=False)
    )
    return [x[:-4] for x in whole if zlib.crc32(x[:-4]).to_bytes(4, "little") == x[-4:]]
