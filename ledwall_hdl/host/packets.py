"""A picture as the packets of each protocol that a card takes."""

import struct
from collections.abc import Iterator

from ..light.curves import Codes
from ..wall import network as numbers
from ..wall.network import ACN_PREAMBLE, ART_NET, DDP_PAYLOAD_BYTES, DISPLAY, PUSH, RGB_8, Network

DDP_SEQUENCES = 15
_SENDER = b"ledwall-hdl".ljust(16, b"\0")  # E1.31's identifier, and the start of its name
_ART_VERSION = (14).to_bytes(2)


def ddp_packets(
    data: bytes, offset: int = 0, sequence: int = 0, *, push: bool = True
) -> Iterator[bytes]:
    """No data makes one packet, which only pushes."""
    for start in range(0, max(len(data), 1), DDP_PAYLOAD_BYTES):
        payload = data[start : start + DDP_PAYLOAD_BYTES]
        flags = numbers.VERSION_1 | PUSH * (push and start + len(payload) == len(data))
        yield (
            struct.pack(">4BIH", flags, sequence, RGB_8, DISPLAY, offset + start, len(payload))
            + payload
        )


def _layer(content: bytes) -> bytes:
    return (0x7000 | len(content) + 2).to_bytes(2) + content


def _sacn(vectors: tuple[int, int], content: bytes) -> bytes:
    framing = _layer(vectors[1].to_bytes(4) + content)
    return ACN_PREAMBLE + _layer(vectors[0].to_bytes(4) + _SENDER + framing)


def _universes(network: Network, data: bytes) -> Iterator[tuple[int, bytes]]:
    stride = network.universe_channels
    parts = (data[start : start + stride] for start in range(0, len(data), stride))
    return enumerate(parts, network.first_universe)


def frame_packets(
    protocol: str, network: Network, picture: Codes, frame: int = 0
) -> tuple[list[bytes], bytes]:
    """A card's `picture` as datagrams, and the one that then shows it. `frame` counts from 0."""
    data, sequence = picture.tobytes(), frame % 255 + 1
    if protocol == "ddp":
        sequence = frame % DDP_SEQUENCES + 1
        pixels = ddp_packets(data, network.base_offset, sequence, push=False)
        return list(pixels), next(ddp_packets(b"", 0, sequence))
    if protocol == "artnet":
        header = ART_NET + numbers.ART_DMX.to_bytes(2, "little") + _ART_VERSION
        even = ((x, part + bytes(len(part) % 2)) for x, part in _universes(network, data))
        return [
            header + struct.pack("<BxH", sequence, universe) + len(part).to_bytes(2) + part
            for universe, part in even
        ], ART_NET + numbers.ART_SYNC.to_bytes(2, "little") + _ART_VERSION + bytes(2)
    sync = network.sync_universe or network.first_universe
    return [
        _sacn(
            (4, 2),
            struct.pack(">64sBHBxH", _SENDER, 100, sync, sequence, universe)
            + _layer(struct.pack(">2B3Hx", 0x02, 0xA1, 0, 1, len(part) + 1) + part),
        )
        for universe, part in _universes(network, data)
    ], _sacn((8, 1), struct.pack(">BH2x", sequence, sync))


def colorlight_frames(picture: Codes, left: int, top: int, order: str) -> Iterator[bytes]:
    """Whole Ethernet frames of the factory protocol, for a picture at this place in the canvas."""
    start = numbers.COLORLIGHT_MAC + bytes.fromhex("22 22 33 44 55 66")
    for y, row in enumerate(picture[..., list(map("rgb".index, order))], top):
        for x in range(0, len(row), numbers.COLORLIGHT_ROW_PIXELS):
            part = row[x : x + numbers.COLORLIGHT_ROW_PIXELS]
            header = struct.pack(">B4H", numbers.COLORLIGHT_ROW, y, left + x, len(part), 0x0888)
            yield (start + header + part.tobytes()).ljust(60, b"\0")
    yield start + struct.pack(">2B21x2Bx3B71x", numbers.COLORLIGHT_SHOW, 7, 255, 5, 255, 255, 255)
