"""The wall file's [network] and [[card]] tables, and the protocols' numbers."""

from ipaddress import IPv4Interface
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BeforeValidator, Field, model_validator

from .colors import COLOR_ORDER, ColorOrder
from .table import Table, flag, number, quoted, whole

Protocol = Literal["ddp", "sacn", "artnet", "colorlight"]
PROTOCOL_TITLES = {"ddp": "DDP", "sacn": "sACN", "artnet": "Art-Net", "colorlight": "Colorlight"}

DDP_PORT = 4048
DDP_PAYLOAD_BYTES = 1440  # what senders put into one packet
VERSION_1, REPLY, QUERY, PUSH = 0x40, 0x04, 0x02, 0x01  # in the first byte
RGB_8 = 0x0B
# Undefined, which xLights and FPP send; old xLights'; 8 bits; RGB; and both. Then those that miss
# the specification, of WLED 0.14.0-b1, ddp-rs and Hyperion.
RGB_TYPES = 0x00, 0x01, 0x03, 0x08, RGB_8, 0x0A, 0x0D, 0x8B
DISPLAY, CONFIG, STATUS, ALL_TARGETS = 1, 250, 251, 255
QUIET_SECONDS = 16e-6  # longer than a packet, so a burst of them has no such pause

SACN_PORT, ACN_PREAMBLE = 5568, b"\0\x10\0\0ASC-E1.17\0\0\0"
ARTNET_PORT, ART_NET = 6454, b"Art-Net\0"
ART_POLL, ART_DMX, ART_SYNC = 0x2000, 0x5000, 0x5200
UNIVERSES = {"sacn": range(1, 64_000), "artnet": range(1 << 15)}
SYNC_SECONDS = 4  # without a sync, after which universes no longer wait for one
SERIES_BYTES = 8192  # of the line's time, between the replies that a card has for each universe

COLORLIGHT_MAC, COLORLIGHT_ROW, COLORLIGHT_SHOW = bytes.fromhex("11 22 33 44 55 66"), 0x55, 0x01
COLORLIGHT_ROW_PIXELS = 497  # in one packet

HEADER_BYTES, SACN_SYNC_BYTES = {"ddp": 10, "sacn": 126, "artnet": 18}, 49  # of a datagram
MAX_DATAGRAM_BYTES = 1472  # more would be sent in fragments
LINE_HZ = 125e6  # bytes a second
PACKET_CLOCKS = 32  # that a card takes to find where a packet's pixels belong

# All that may differ between the cards of one wall.
IDENTITY_BITS = {"mac": 48, "ip": 32, "broadcast": 32, "base_offset": 32}
IDENTITY_BITS |= {"first_universe": 16, "x": 16, "y": 16, "number": 8}
MAX_CARDS, MAX_OFFSET = 256, 32_767

_ADDRESS = 'an IPv4 address and its prefix, such as "192.168.1.50/24"'
_OTHER_NAMES = {"e131": "sacn"}
_MARKS = {"sacn": ACN_PREAMBLE, "artnet": ART_NET}


def protocol_of(datagram: bytes) -> str:
    """By its first bytes. DDP has none that tell, so it is whatever the others are not."""
    return next((name for name, mark in _MARKS.items() if datagram.startswith(mark)), "ddp")


def _mac() -> Any:
    return Field(
        default=None,
        pattern=r"^[0-9a-f][02468ace]([:-][0-9a-f]{2}){5}$",
        description='six bytes such as "02:00:00:00:00:01", the first of them even',
    )


def _protocols(written: Any) -> Any:
    """One may stand alone, and "Art-Net" and "E1.31" are spelt as their owners do too."""
    names = [written] if isinstance(written, str) else written
    if not isinstance(names, list | tuple) or not all(isinstance(x, str) for x in names):
        return written
    plain = ("".join(filter(str.isalnum, name.lower())) for name in names)
    return tuple(dict.fromkeys(_OTHER_NAMES.get(name, name) for name in plain))


class Card(Table):
    """What it does not give follows from [network], and from its place in the file."""

    address: str = Field(description=_ADDRESS)
    x: int = whole(0, MAX_OFFSET, 0)
    y: int = whole(0, MAX_OFFSET, 0)
    mac: str | None = _mac()
    base_offset: int | None = whole(0, 1 << 31, None)
    first_universe: int | None = whole(0, 63_999, None)


class Network(Table):
    address: str = Field(default="192.168.1.50/24", description=_ADDRESS)
    mac: str | None = _mac()
    protocols: Annotated[tuple[Protocol, ...], BeforeValidator(_protocols)] = Field(
        default=("ddp",),
        min_length=1,
        description=f"a list of one or more of {', '.join(map(quoted, get_args(Protocol)))}",
    )
    port: int = whole(1, 65_535, DDP_PORT)
    base_offset: int = whole(0, 1 << 31, 0)
    first_universe: int = whole(0, 63_999, 1)
    universe_channels: Literal[510, 512] = 510
    sync_universe: int | None = whole(1, 63_999, None)
    show_after_ms: float = number(0.01, 1000, 3)
    x: int = whole(0, MAX_OFFSET, 0)
    y: int = whole(0, MAX_OFFSET, 0)
    card_number: int = whole(1, MAX_CARDS, 1)
    colorlight_order: ColorOrder = Field(default="rgb", description=COLOR_ORDER)
    pass_on: bool = flag()
    rx_delay_ns: float = number(0, 3.175, 2)
    tx_delay_ns: float = number(0, 3.175, 0)

    @model_validator(mode="after")
    def _check(self) -> Self:
        self.require_address("[network]")
        if len(set(self.ports.values())) < len(self.ports):
            raise ValueError(
                f"[network] port is for DDP, and {self.port} is another protocol's. Leave it out."
            )
        return self

    def require_address(self, table: str) -> None:
        try:
            own, subnet = self.interface.ip, self.interface.network
        except ValueError:
            raise ValueError(
                f"{table} address is {quoted(self.address)}; it must be {_ADDRESS}."
            ) from None
        ends = (subnet.network_address, subnet.broadcast_address) if subnet.prefixlen < 31 else ()
        if own in ends or own.is_multicast or own.is_reserved or own.is_unspecified:
            raise ValueError(
                f"{table} address {own} is not one that a device can have. Choose another."
            )

    def require_universes(self, pixels: int) -> None:
        first, last = self.first_universe, self.first_universe + self.universes(pixels) - 1
        for name, known in UNIVERSES.items():
            if name in self.protocols and not (first in known and last in known):
                raise ValueError(
                    f"the card at {self.interface.ip} takes universes {first:,} to {last:,}, and "
                    f"{PROTOCOL_TITLES[name]} has {known[0]} to {known[-1]:,}. "
                    "Change first_universe."
                )

    @property
    def ports(self) -> dict[str, int]:
        """Of its protocols over UDP, in their order."""
        ports = {"ddp": self.port, "sacn": SACN_PORT, "artnet": ARTNET_PORT}
        return {name: ports[name] for name in self.protocols if name in ports}

    def universes(self, pixels: int) -> int:
        """For so many pixels; 0 if it has no protocol of universes."""
        return -(-3 * pixels // self.universe_channels) * bool(UNIVERSES.keys() & self.protocols)

    @property
    def identity(self) -> dict[str, int]:
        """The values of `IDENTITY_BITS`, as they are on the wire."""
        subnet = self.interface.network
        broadcast = int(subnet.broadcast_address) if subnet.prefixlen < 31 else (1 << 32) - 1
        found = {"mac": int.from_bytes(self.mac_bytes), "ip": int(self.interface.ip)}
        found |= {"broadcast": broadcast, "number": self.card_number - 1}
        return {name: found.get(name, getattr(self, name, 0)) for name in IDENTITY_BITS}

    @property
    def interface(self) -> IPv4Interface:
        return IPv4Interface(self.address if "/" in self.address else f"{self.address}/24")

    @property
    def ip_bytes(self) -> bytes:
        return self.interface.ip.packed

    @property
    def mac_bytes(self) -> bytes:
        """By default a locally administered one that holds the address, so that cards differ."""
        if self.mac is None:
            return b"\x02\x00" + self.ip_bytes
        return bytes.fromhex(self.mac.replace(":", "").replace("-", ""))
