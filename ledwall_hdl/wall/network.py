"""The wall file's [network] table, and the numbers of DDP that gateware and host share."""

from ipaddress import IPv4Interface
from typing import Self

from pydantic import Field, model_validator

from .table import Table, number, quoted, whole

DDP_PORT = 4048
DDP_PAYLOAD_BYTES = 1440  # what senders put into one packet
VERSION_1, PUSH = 0x40, 0x01  # in the first byte
RGB_8 = 0x0B
# Undefined, which xLights and FPP send; old xLights'; 8 bits; RGB; and both. Then those that miss
# the specification, of WLED 0.14.0-b1, ddp-rs and Hyperion.
RGB_TYPES = 0x00, 0x01, 0x03, 0x08, RGB_8, 0x0A, 0x0D, 0x8B
DISPLAY, ALL_TARGETS = 1, 255

MAX_DATAGRAM_BYTES = 1472  # more would be sent in fragments
LINE_HZ = 125e6  # bytes a second
PACKET_CLOCKS = 32  # that a card takes to find where a packet's pixels belong
QUIET_SECONDS = 16e-6  # longer than a packet, so a burst of them has no such pause
PACKET_EXTRA_BYTES = 8 + 14 + 20 + 8 + 10 + 4 + 12  # from the preamble to the gap


class Network(Table):
    address: str = Field(
        default="192.168.1.50/24",
        description='an IPv4 address and its prefix, such as "192.168.1.50/24"',
    )
    mac: str | None = Field(
        default=None,
        pattern=r"^[0-9a-f][02468ace]([:-][0-9a-f]{2}){5}$",
        description='six bytes such as "02:00:00:00:00:01", the first of them even',
    )
    port: int = whole(1, 65_535, DDP_PORT)
    base_offset: int = whole(0, 1 << 31, 0)
    rx_delay_ns: float = number(0, 3.175, 2)
    tx_delay_ns: float = number(0, 3.175, 0)

    @model_validator(mode="after")
    def _check(self) -> Self:
        try:
            own, subnet = self.interface.ip, self.interface.network
        except ValueError:
            wanted = Network.model_fields["address"].description
            raise ValueError(
                f"[network] address is {quoted(self.address)}; it must be {wanted}."
            ) from None
        ends = (subnet.network_address, subnet.broadcast_address) if subnet.prefixlen < 31 else ()
        if own in ends or own.is_multicast or own.is_reserved or own.is_unspecified:
            raise ValueError(
                f"[network] address {own} is not one that a device can have. Choose another."
            )
        return self

    @property
    def interface(self) -> IPv4Interface:
        return IPv4Interface(self.address if "/" in self.address else f"{self.address}/24")

    @property
    def ip_bytes(self) -> bytes:
        return self.interface.ip.packed

    @property
    def broadcasts(self) -> set[bytes]:
        subnet = self.interface.network
        return {b"\xff" * 4, *[subnet.broadcast_address.packed] * (subnet.prefixlen < 31)}

    @property
    def mac_bytes(self) -> bytes:
        """By default a locally administered one that holds the address, so that cards differ."""
        if self.mac is None:
            return b"\x02\x00" + self.ip_bytes
        return bytes.fromhex(self.mac.replace(":", "").replace("-", ""))
