"""E1.31, also called sACN: universes by unicast or multicast, their sync, and IGMP reports."""

from amaranth import Mux, Signal, Value

from ....blocks.counters import every, held
from ....wall.network import ACN_PREAMBLE, HEADER_BYTES, LINE_HZ, SACN_PORT, SACN_SYNC_BYTES
from ..card import octets
from ..fields import all_of
from ..internet import DATAGRAM, IGMP, OWN_IP, UDP_PORT, Internet
from ..replies import Reply, Series, checksum
from .parser import Parser, universe_payload

ROOT_VECTOR, FRAMING_VECTOR, SYNC_OWN_UNIVERSE, SYNC_UNIVERSE = (
    DATAGRAM + x for x in (18, 40, 45, 109)
)
OPTIONS, UNIVERSE, DMP_VECTOR, COUNT, START_CODE = (DATAGRAM + x for x in (112, 113, 117, 123, 125))
REPORT_SECONDS = 10  # no longer than a router allows for the answer to a query, so none is parsed

_GROUP_MAC, _GROUP_IP = bytes.fromhex("01 00 5e 7f"), bytes([239, 255])
_ROUTER_ALERT, _REPORT = bytes.fromhex("94 04 00 00"), bytes([0x16, 0])


def parse_sacn(internet: Internet) -> Parser:
    """Priorities and sequence numbers are ignored: the latest packet of a universe counts."""
    m, fields, named = internet.fields.m, internet.fields, internet.card.network.sync_universe
    chosen = fields.are(UDP_PORT, octets(SACN_PORT, 2))
    to_group = fields.are(0, _GROUP_MAC) & fields.are(OWN_IP, _GROUP_IP)
    is_ours = all_of(m, chosen, internet.is_for_us | to_group, fields.are(DATAGRAM, ACN_PREAMBLE))

    def has_vectors(root: int, framing: int) -> list[Value]:
        vectors = (ROOT_VECTOR, root), (FRAMING_VECTOR, framing)
        return [is_ours, *(fields.are(start, octets(x, 4)) for start, x in vectors)]

    channels = held(m, internet.length - HEADER_BYTES["sacn"]).as_unsigned()
    is_data = all_of(
        m,
        *has_vectors(4, 2),
        fields.number(OPTIONS, 1)[6:] == 0,  # neither a preview nor the end of the stream
        fields.are(DMP_VECTOR, bytes.fromhex("02 a1 0000 0001")),
        fields.number(COUNT, 2) == held(m, channels + 1),
        fields.are(START_CODE, [0]),
    )
    is_named = [fields.are(SYNC_OWN_UNIVERSE, octets(named, 2))] if named else []
    is_sync = all_of(m, *has_vectors(8, 1), internet.length >= SACN_SYNC_BYTES, *is_named)
    sound, payload = universe_payload(
        internet, fields.number(UNIVERSE, 2), channels, is_data, is_sync
    )

    sync_universe = Signal(16, init=named or 0)
    if not named:
        of_data = fields.number(SYNC_UNIVERSE, 2)
        with m.If(held(m, sound & is_data)):
            m.d.sync += sync_universe.eq(of_data)
    reports = _reports(internet, sync_universe)
    return Parser(chosen, fields.at[START_CODE], sound, payload, [reports])


def _reports(internet: Internet, sync_universe: Signal) -> Reply:
    """Join the group of each universe and that of the sync, at power-up and again and again."""
    m, card, begun = internet.fields.m, internet.card, Signal()
    # In two stages, each of which is quick enough for the line.
    millisecond = held(m, every(m, round(LINE_HZ / 1000)))
    waited = Signal(range(round(REPORT_SECONDS * 1000) + 1))
    over = held(m, waited == round(REPORT_SECONDS * 1000))
    m.d.sync += [begun.eq(1), waited.eq(Mux(over, 0, waited + millisecond))]
    series = Series(m, over | ~begun, card.universes + 1)

    is_sync = held(m, series.number == card.universes) & held(m, sync_universe != 0)
    own = held(m, Mux(series.number == card.universes, 0, series.number))
    group = held(
        m,
        Mux(is_sync, sync_universe, held(m, own + card.identity["first_universe"])),
        1,
        ~series.busy,
    )
    universe = octets(group, 2)
    address = [*_GROUP_IP, *universe]
    report = [*_REPORT, *checksum(m, [*_REPORT, *address]), *address]
    script = internet.packet([*_GROUP_MAC, *universe], address, IGMP, report, _ROUTER_ALERT)
    return Reply(script, series.due, busy=series.busy)
