"""Art-Net 4: universes, their sync, and the replies to a poll."""

from amaranth import Cat, Value

from ....blocks.counters import held
from ....wall.network import ART_DMX, ART_NET, ART_POLL, ART_SYNC, ARTNET_PORT, HEADER_BYTES
from ..card import Octets, octets
from ..fields import all_of
from ..internet import DATAGRAM, OWN_IP, UDP_PORT, Internet
from ..replies import Reply, Series
from .parser import Parser, universe_payload

OPCODE, VERSION, UNIVERSE, LENGTH, DATA = (DATAGRAM + x for x in (8, 10, 14, 16, 18))
SHORTEST_BYTES, POLL_REPLY_BYTES = 14, 239
OLDEST_VERSION, ART_POLL_REPLY = 14, 0x2100


def parse_artnet(internet: Internet) -> Parser:
    """Any address that ends in 255 is taken: xLights sends its sync to one, whatever the subnet."""
    m, fields = internet.fields.m, internet.fields
    chosen = fields.are(UDP_PORT, octets(ARTNET_PORT, 2))
    is_ours = all_of(
        m,
        chosen,
        internet.is_for_us | internet.reaches_us & fields.are(OWN_IP + 3, [255]),
        fields.are(DATAGRAM, ART_NET),
        fields.number(VERSION, 2) >= OLDEST_VERSION,
        internet.length >= SHORTEST_BYTES,
    )

    def is_a(opcode: int, *conditions: Value) -> Value:
        return all_of(m, is_ours, fields.are(OPCODE, opcode.to_bytes(2, "little")), *conditions)

    swapped, channels = fields.number(UNIVERSE, 2), fields.number(LENGTH, 2)
    room = held(m, internet.length - HEADER_BYTES["artnet"])
    is_data = is_a(ART_DMX, ~room[-1], channels <= room[:-1])
    sound, payload = universe_payload(
        internet, Cat(swapped[8:], swapped[:8]), channels, is_data, is_a(ART_SYNC)
    )
    replies = _poll_replies(internet, internet.passed(is_a(ART_POLL)))
    return Parser(chosen, fields.at[DATA - 1], sound, payload, [replies])


def _poll_replies(internet: Internet, polled: Value) -> Reply:
    """One for each universe, as xLights reads only a reply's first."""
    m, card = internet.fields.m, internet.card
    series = Series(m, polled, card.universes)
    universe = held(m, series.number + card.identity["first_universe"])
    fields: dict[int, Octets] = {
        0: [*ART_NET, *ART_POLL_REPLY.to_bytes(2, "little"), *card.own("ip")],
        14: [*ARTNET_PORT.to_bytes(2, "little")],
        18: [universe[8:15], universe[4:8], 0x00, 0xFF],  # with the OEM code for "unknown"
        26: [*b"ledwall"],
        44: [*f"ledwall-hdl {card.width}x{card.height}".encode()],
        173: [1, 0x80],  # one port, which is an output
        182: [0x80],
        190: [universe[:4]],
        201: [*card.own("mac"), *card.own("ip"), held(m, (series.number + 1)[:8]), 0x08],
    }
    reply: Octets = [0] * POLL_REPLY_BYTES
    for start, values in fields.items():
        reply[start : start + len(values)] = values
    mac, address, _ = internet.asker(series.running)
    script = internet.datagram((mac, address, octets(ARTNET_PORT, 2)), ARTNET_PORT, reply)
    return Reply(script, series.due, busy=series.busy)
