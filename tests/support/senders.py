"""Packets of sACN, Art-Net and the factory protocol: from others' senders, or by the book."""

import asyncio
import socket
import struct
from contextlib import contextmanager

import sacn
from pyartnet import ArtNetNode, SacnNode
from sacn.sending.sender_socket_base import SenderSocketBase
from stupidArtnet import StupidArtnet

from ledwall_hdl.simulation.sources.ethernet import line_words
from tests.support.cards import frame

PORTS = {"sacn": 5568, "artnet": 6454}
ACN = b"\0\x10\0\0ASC-E1.17\0\0\0"


def universes(picture, stride, first):
    data = picture.tobytes()
    return {first + n: data[at : at + stride] for n, at in enumerate(range(0, len(data), stride))}


def e131(universe, channels, *, sync=0, options=0, start_code=0, count=None, vectors=(4, 2)):
    n = len(channels)
    root = struct.pack(">HI16s", 0x7000 + 110 + n, vectors[0], b"a test")
    framing = struct.pack(
        ">HI64sBH2BH", 0x7000 + 88 + n, vectors[1], b"", 100, sync, 0, options, universe
    )
    dmp = struct.pack(">H2B3HB", 0x7000 + 11 + n, 2, 0xA1, 0, 1, count or n + 1, start_code)
    return ACN + root + framing + dmp + channels


def e131_sync(universe=7):
    return ACN + struct.pack(">HI16sHIBH2x", 0x7021, 8, b"a test", 0x700B, 1, 0, universe)


def art(opcode, rest=bytes(2), version=14):
    return b"Art-Net\0" + opcode.to_bytes(2, "little") + version.to_bytes(2) + rest


def art_dmx(universe, channels, length=None, **header):
    length = len(channels) if length is None else length
    return art(0x5000, struct.pack("<2xH", universe) + length.to_bytes(2) + channels, **header)


DATA, SYNCS = {"sacn": e131, "artnet": art_dmx}, {"sacn": e131_sync(), "artnet": art(0x5200)}


def udp(datagram, **layers):
    """A frame to the port of the datagram's own protocol."""
    port = PORTS["sacn" if datagram.startswith(ACN) else "artnet"]
    return frame(datagram, **layers | {"udp": {"dport": port, **layers.get("udp", {})}})


def sent(*datagrams, **layers):
    return line_words(udp(x, **layers) for x in datagrams)


def to_group(universe):
    high, low = divmod(universe, 256)
    return {
        "ether": {"dst": f"01:00:5e:7f:{high:02x}:{low:02x}"},
        "ip": {"dst": f"239.255.{high}.{low}"},
    }


def factory(kind, rest, length=60):
    return (bytes.fromhex("112233445566 222233445566") + bytes([kind]) + rest).ljust(length, b"\0")


def factory_row(y, x, pixels, count=None, marks=0x0888):
    count = len(pixels) if count is None else count
    return factory(0x55, struct.pack(">4H", y, x, count, marks) + pixels.tobytes())


def factory_rows(canvas, **fields):
    starts = range(0, canvas.shape[1], 497)
    return [
        factory_row(y, x, row[x : x + 497], **fields)
        for y, row in enumerate(canvas)
        for x in starts
    ]


def factory_show(brightness=255, source=7, length=112):
    return factory(1, struct.pack(">B21x2Bx3B", source, brightness, 5, *[brightness] * 3), length)


class _Capture(SenderSocketBase):
    """The package's own socket would bind all interfaces, broadcast and multicast."""

    def __init__(self):
        self.frames = []

    def start(self):
        pass

    def stop(self):
        pass

    def send_unicast(self, data, destination):
        self.frames.append(udp(bytes(data.getBytes())))

    def send_multicast(self, data, destination, ttl):
        high, low = map(int, destination.split(".")[2:])
        self.frames.append(udp(bytes(data.getBytes()), **to_group(256 * high + low)))


def by_sacn(parts, *, multicast):
    """The frames that the package `sacn` would send, with its sync."""
    sender = sacn.sACNsender(socket=(capture := _Capture()), universeDiscovery=False)
    sender.manual_flush = True
    for universe, channels in parts.items():
        sender.activate_output(universe)
        sender[universe].multicast, sender[universe].dmx_data = multicast, tuple(channels)
    sender.flush()
    return list(capture.frames)


@contextmanager
def _heard(frames):
    """A port on loopback. What was sent to it is added to `frames`."""
    with socket.socket(type=socket.SOCK_DGRAM) as listener:
        listener.bind(("127.0.0.1", 0))
        yield listener.getsockname()[1]
        listener.settimeout(0.05)
        try:
            while True:
                frames.append(udp(listener.recv(2000)))
        except TimeoutError:
            pass


def by_stupid_artnet(parts):
    with _heard(frames := []) as port:
        for universe, channels in parts.items():
            sender = StupidArtnet("127.0.0.1", 0, len(channels), even_packet_size=False, port=port)
            sender.set_simplified(False)
            sender.set_net(universe >> 8)
            sender.set_subnet(universe >> 4 & 15)
            sender.set_universe(universe & 15)
            sender.send(bytearray(channels))
            sender.close()
    return frames


def by_pyartnet(parts, protocol):
    """With its sync."""

    async def send(port):
        kind = SacnNode if protocol == "sacn" else ArtNetNode
        async with kind.create("127.0.0.1", port, source_ip="127.0.0.1") as node:
            node.set_synchronous_mode(True, *[63_999] * (protocol == "sacn"))
            for universe, channels in parts.items():
                node.add_universe(universe).add_channel(1, len(channels)).set_values(list(channels))
            await asyncio.sleep(0.05)

    with _heard(frames := []) as port:
        asyncio.run(send(port))
    return frames
