"""Sends pictures over a network: to one card, to a grid of cards, or to a wall's own cards."""

import re
import socket
import time
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import cycle

from ..errors import LedwallError
from ..light.curves import Codes
from ..wall import Wall, plan_wall
from ..wall.network import PUSH, Network
from ..wall.panels.cabling import grid_areas
from ..wall.plan.board.fit import with_memory
from ..wall.plan.network import Intake
from ..wall.table import quoted
from .packets import frame_packets

ARP_SECONDS = 0.3


def is_host(target: str) -> bool:
    """Whether this can only be a host, or a list of them, and is no serial port."""
    return bool(re.fullmatch(r"localhost|[\w-]+([.:,] ?[\w-]+)+", target, re.IGNORECASE))


class CardSender:
    """Cards at `hosts`: the wall's [[card]]s, or else one wall each, in rows of `columns`.

    It is open within a `with` block, and speaks DDP, or else the cards' first protocol over UDP.
    Several cards get their pixels first, and then a push each, so that they change together.
    """

    def __init__(self, wall: Wall, hosts: Sequence[str], columns: int = 1) -> None:
        self._hosts, self._networks = hosts, wall.networks or [Network()]
        if wall.card:
            self._windows = wall.windows
        else:
            self._windows = grid_areas(wall.width, wall.height, columns, len(hosts) // columns)
        if not (ports := self._networks[0].ports):
            raise LedwallError(
                'the card takes only the factory protocol, which needs raw Ethernet. Add "ddp" to '
                "[network] protocols, and flash it again."
            )
        self._protocol = "ddp" if "ddp" in ports else next(iter(ports))
        self._port = ports[self._protocol]
        intake = Intake(with_memory(plan_wall(wall)), self._protocol)
        self.frame_seconds, self._packet_seconds = intake.frame_seconds, intake.packet_seconds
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
        return name, int(port or self._port)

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

    def __enter__(self) -> "CardSender":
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
        """The cards take turns, which spreads each one's packets out."""
        self._latest, number, self._frames = picture, self._frames, self._frames + 1
        frames = [
            frame_packets(self._protocol, network, picture[window], number)
            for network, window in zip(cycle(self._networks), self._windows)
        ]
        turns = list(zip(*([*pixels, show] for pixels, show in frames), strict=True))
        if len(frames) == 1 and self._protocol == "ddp":  # its last pixels can carry the push
            (last,), _ = turns[-2:]
            turns[-2:] = [(bytes([last[0] | PUSH]) + last[1:],)]
        for packets in turns:
            due = time.perf_counter() + self._packet_seconds
            for host, connected, packet in zip(self._hosts, self._sockets, packets, strict=True):
                with self._explained(host):
                    connected.send(packet)
            while time.perf_counter() < due:  # sleeping would take ten times as long
                pass
