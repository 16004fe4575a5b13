"""Sends pictures by DDP, to one card or to a grid of cards."""

import re
import socket
import struct
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress

from ..errors import LedwallError
from ..light.curves import Codes
from ..wall import Wall, plan_wall
from ..wall.network import DDP_PAYLOAD_BYTES, DISPLAY, PUSH, RGB_8, VERSION_1, Network
from ..wall.plan.links import network_frame_seconds
from ..wall.table import quoted

SEQUENCES = 15
ARP_SECONDS = 0.3


def is_host(target: str) -> bool:
    """Whether this can only be a host, or a list of them, and is no serial port."""
    return bool(re.fullmatch(r"localhost|[\w-]+([.:,] ?[\w-]+)+", target, re.IGNORECASE))


def ddp_packets(
    data: bytes, offset: int = 0, sequence: int = 0, *, push: bool = True
) -> Iterator[bytes]:
    """No data makes one packet, which only pushes."""
    for start in range(0, max(len(data), 1), DDP_PAYLOAD_BYTES):
        payload = data[start : start + DDP_PAYLOAD_BYTES]
        flags = VERSION_1 | PUSH * (push and start + len(payload) == len(data))
        yield (
            struct.pack(">4BIH", flags, sequence, RGB_8, DISPLAY, offset + start, len(payload))
            + payload
        )


class DdpSender:
    """Cards at `hosts`, in rows of `columns` from the top left; open within a `with` block.

    Each shows one `wall`. Several get their pixels first, and then a push each, so that they
    change together.
    """

    def __init__(self, wall: Wall, hosts: Sequence[str], columns: int = 1) -> None:
        self._wall, self._hosts, self._columns = wall, hosts, columns
        self._network = wall.network or Network()
        self.frame_seconds = network_frame_seconds(plan_wall(wall))
        self._sockets: list[socket.socket] = []
        self._open = ExitStack()
        self._frames = 0

    def _address(self, host: str) -> tuple[str, int]:
        name, colon, port = host.partition(":")
        if not name or (
            colon and not (port.isdecimal() and len(port) < 6 and 0 < int(port) < 1 << 16)
        ):
            raise LedwallError(
                f"{quoted(host)} is not a host. Give one such as 192.168.1.50, or with :4048."
            )
        return name, int(port or self._network.port)

    @contextmanager
    def _explained(self, host: str) -> Iterator[None]:
        try:
            yield
            return
        except (socket.gaierror, UnicodeError):
            cure = "there is no such host. Give the card's IPv4 address."
        except ConnectionError:
            cure = "nothing listens on that port. Check it, or start 'ledwall sim --listen' first."
        except OSError as error:
            cure = (
                f"{error.strerror}. Check the cable, and that the computer is in the card's subnet."
            )
        raise LedwallError(f"cannot send to {host}: {cure}")

    def __enter__(self) -> "DdpSender":
        addresses = [self._address(host) for host in self._hosts]
        with ExitStack() as opened:
            for host, address in zip(self._hosts, addresses, strict=True):
                with self._explained(host):
                    self._sockets.append(
                        opened.enter_context(socket.socket(type=socket.SOCK_DGRAM))
                    )
                    self._sockets[-1].connect(address)
            self._open = opened.pop_all()
        return self

    def __exit__(self, kind: type[BaseException] | None, *details: object) -> None:
        """Some systems keep only one packet while ARP finds a card, so a still is sent again."""
        with self._open:
            if kind is None and self._frames == 1:
                time.sleep(ARP_SECONDS)
                with suppress(LedwallError):  # the first sending has told of any fault
                    self.show(self._latest)

    def show(self, picture: Codes) -> None:
        self._latest = picture
        wall, alone = self._wall, len(self._hosts) == 1
        sequence, self._frames = self._frames % SEQUENCES + 1, self._frames + 1
        for card in range(len(self._hosts)):
            row, column = divmod(card, self._columns)
            share = picture[row * wall.height :, column * wall.width :][: wall.height, : wall.width]
            self._send(
                card, ddp_packets(share.tobytes(), self._network.base_offset, sequence, push=alone)
            )
        for card in range(0 if alone else len(self._hosts)):
            self._send(card, ddp_packets(b"", 0, sequence))

    def _send(self, card: int, packets: Iterator[bytes]) -> None:
        with self._explained(self._hosts[card]):
            for packet in packets:
                self._sockets[card].send(packet)
