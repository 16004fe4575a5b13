"""Judges each Ethernet frame as it passes: pixels for us, a request, or nothing."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.lib import wiring

from ...blocks.counters import held
from ...blocks.select import selected
from .card import Card
from .fields import Fields
from .internet import DATAGRAM, Internet
from .protocols.artnet import parse_artnet
from .protocols.colorlight import PIXELS, parse_colorlight
from .protocols.ddp import parse_ddp
from .protocols.sacn import parse_sacn
from .replies import Reply

_OVER_UDP = {"ddp": parse_ddp, "sacn": parse_sacn, "artnet": parse_artnet}


def filter_frames(
    m: Module, frame: wiring.PureInterface, sound: Value, card: Card, out: wiring.PureInterface
) -> list[Reply]:
    """Put the payloads of the card's protocols on `out`. `sound` is the frame check."""
    fields, protocols = Fields(m, frame), card.network.protocols
    internet = Internet(fields, sound, card)
    parsers = [parse(internet) for name, parse in _OVER_UDP.items() if name in protocols]
    chosen, begins, inside = [x.chosen for x in parsers], fields.at[DATAGRAM - 1], internet.inside
    if "colorlight" in protocols:
        parsers.append(raw := parse_colorlight(fields, sound, card))
        chosen = [*(held(m, x & ~raw.chosen) for x in chosen), raw.chosen]
        begins, inside = Mux(raw.chosen, fields.at[PIXELS - 3], begins), inside | raw.chosen
    if len(parsers) == 1:  # what is not sound is dropped anyway
        chosen = [Value.cast(True)]

    in_data = Signal()
    starts = Cat(x & parser.before_data for x, parser in zip(chosen, parsers, strict=True)).any()
    m.d.sync += [in_data.eq(frame.valid & (starts | in_data)), out.begins.eq(begins)]
    m.d.sync += [out.data.byte.eq(fields.recent), out.data.valid.eq(in_data & inside)]
    m.d.comb += out.sound.eq(Cat(parser.sound for parser in parsers).any())

    m.d.sync += out.skipped.eq(selected(chosen, (parser.skipped for parser in parsers)))
    for name, _ in card.payload:
        m.d.sync += out.payload[name].eq(
            selected(chosen, (x.payload.get(name, 0) for x in parsers))
        )
    replies = (reply for parser in parsers for reply in parser.replies)
    return [internet.arp_reply(), internet.ping_reply(), *replies]
