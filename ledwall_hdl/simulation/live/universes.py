"""Says what a card makes of a packet of sACN or Art-Net."""

from dataclasses import dataclass

from ...wall.network import ART_DMX, ART_POLL, ART_SYNC, PROTOCOL_TITLES, Network, protocol_of

_SACN_SYNC, _SACN_DATA = bytes.fromhex("00000008 00000001"), bytes.fromhex("00000004 00000002")
_SACN_DMP = bytes.fromhex("02 a1 0000 0001")


@dataclass(frozen=True)
class Universe:
    """One of the card's, counted from 0, with its `channels`."""

    number: int
    channels: bytes


SYNC, POLL = Universe(-1, b""), Universe(-2, b"")


def _sacn(datagram: bytes, network: Network) -> Universe | str:
    vectors = datagram[18:22] + datagram[40:44]
    if vectors == _SACN_SYNC and len(datagram) >= 49:
        if network.sync_universe in (None, int.from_bytes(datagram[45:47])):
            return SYNC
        return f"A sync is not for universe {network.sync_universe}, which is the sync_universe."
    if vectors != _SACN_DATA or datagram[117:123] != _SACN_DMP:
        return "A packet of sACN is neither data nor a sync. Announcements do no harm."
    if int.from_bytes(datagram[123:125]) != len(datagram) - 125 or len(datagram) < 126:
        return "A packet's header gives a length that is not that of its data."
    if datagram[112] & 0xC0:
        return "A packet of sACN is a preview, or ends its stream."
    if datagram[125]:
        return "A packet of sACN has a start code other than 0, so it has no pixels."
    return Universe(int.from_bytes(datagram[113:115]), datagram[126:])


def _artnet(datagram: bytes) -> Universe | str:
    opcode, length = int.from_bytes(datagram[8:10], "little"), int.from_bytes(datagram[16:18])
    is_current = len(datagram) >= 14 and int.from_bytes(datagram[10:12]) >= 14
    if not is_current or opcode not in (ART_DMX, ART_SYNC, ART_POLL):
        return "A packet of Art-Net is neither data, a sync nor a poll of version 14."
    if opcode != ART_DMX:
        return SYNC if opcode == ART_SYNC else POLL
    if length > len(datagram) - 18:
        return "A packet's header gives a length that is not that of its data."
    return Universe(int.from_bytes(datagram[14:16], "little"), datagram[18 : 18 + length])


def judge_universe(datagram: bytes, network: Network, pixels: int) -> Universe | str:
    """What a card of so many pixels takes of a datagram, or the reason why it drops it."""
    protocol = protocol_of(datagram)
    found = _sacn(datagram, network) if protocol == "sacn" else _artnet(datagram)
    if isinstance(found, str) or found in (SYNC, POLL):
        return found
    if not 0 < len(found.channels) <= 512:
        return "A universe has no channels, or more than 512."
    first, count = network.first_universe, network.universes(pixels)
    if not 0 <= found.number - first < count:
        return (
            f"A packet of {PROTOCOL_TITLES[protocol]} is for a universe "
            f"{'before' if found.number < first else 'after'} the wall's, which are {first} to "
            f"{first + count - 1}. Check the sender's, and [network] first_universe."
        )
    return Universe(found.number - first, found.channels)


def stride_hint(found: Universe, network: Network, pixels: int) -> str | None:
    """If its length suggests that the sender puts another number of channels into a universe."""
    is_full = found.number < network.universes(pixels) - 1
    if network.universe_channels == 510:
        sent = 512 * (is_full and any(found.channels[510:]))
    else:
        sent = 510 * (is_full and len(found.channels) == 510)
    if not sent:
        return None
    return (
        f"The sender seems to use {sent} channels of each universe, and the wall "
        f"{network.universe_channels}, so colours slip. Set [network] universe_channels to {sent}."
    )
