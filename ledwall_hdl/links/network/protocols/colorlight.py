"""The raw Ethernet protocol of Colorlight's own firmware, as FPP and others have worked it out."""

from functools import reduce

from amaranth import Module, Mux, Signal, Value

from ....blocks.counters import held
from ....wall.network import COLORLIGHT_MAC, COLORLIGHT_ROW, COLORLIGHT_SHOW
from ..card import Card, Kind, Octets, octets
from ..ethernet import CHECK_BYTES, LENGTH_BITS
from ..fields import Fields, all_of
from ..replies import Reply
from .parser import Parser

TYPE, ROW, COLUMN, COUNT, PIXELS = 12, 13, 15, 17, 21
BRIGHTNESS, ANY_CARD, CARD_NUMBER = 35, 15, 16
DISCOVER, REPLY_BYTES = 0x07, 1070
FIRMWARE = 10, 0  # FPP sends some packets twice to firmware from 13 on


def _times(m: Module, value: Value, factor: int) -> Value:
    """With an adder and a cycle for each bit of the factor, as a multiplier would be too slow."""
    terms = (value.shift_left(bit) for bit in range(factor.bit_length()) if factor >> bit & 1)
    return reduce(lambda total, term: held(m, total + term), terms)


def parse_colorlight(fields: Fields, sound: Value, card: Card) -> Parser:
    """Senders agree only on the address and the type. A row is clipped to the window."""
    m, chosen = fields.m, fields.are(0, COLORLIGHT_MAC)

    def passed(kind: Value, *conditions: Value) -> Value:
        return held(m, fields.verdict & all_of(m, chosen, sound, kind, *conditions))

    count, came = fields.number(COUNT, 2), Signal(LENGTH_BITS)
    with m.If(fields.valid):
        m.d.sync += came.eq(Mux(fields.at[0], 1, came + 1))
    all_came = held(m, held(m, _times(m, count, 3) + (PIXELS + CHECK_BYTES)) <= came)

    def clipped(x: Value) -> Value:
        beyond = held(m, x > card.width)
        return held(m, Mux(x[-1], 0, Mux(beyond, card.width, x))[: card.width.bit_length()])

    y = held(m, fields.number(ROW, 2) - card.identity["y"]).as_unsigned()
    x = held(m, fields.number(COLUMN, 2) - card.identity["x"])
    first, end = clipped(x), clipped(held(m, x + count))
    pixel = held(m, _times(m, y[: (card.height - 1).bit_length()], card.width) + first)
    is_row, is_show = (fields.are(TYPE, [kind]) for kind in (COLORLIGHT_ROW, COLORLIGHT_SHOW))
    payload = {
        "kind": Mux(is_show, Kind.SHOW, Kind.ROW),
        "offset": held(m, _times(m, pixel, 3) + card.lead),
        "length": Mux(is_show, 0, _times(m, held(m, (end - first)[: len(end)]), 3)),
        "number": fields.number(BRIGHTNESS, 1),
        "push": is_show,
    }
    taken = passed(is_row, all_came, y < card.height, first != end) | passed(is_show)
    skipped = held(m, Mux(x[-1] & ~is_show, -x, 0))

    number = card.own("number")
    asks = fields.are(CARD_NUMBER, number) | fields.are(ANY_CARD, b"\xff" * 3)
    script: Octets = [*b"\xff" * 6, *COLORLIGHT_MAC, 0x08, 0x05, 0x04, *FIRMWARE, *bytes(17)]
    script += [*octets(card.width, 2), *octets(card.height, 2), *bytes(60), *number]
    reply = Reply(script, passed(fields.are(TYPE, [DISCOVER]), asks), last=REPLY_BYTES - 1)
    return Parser(chosen, fields.at[PIXELS - 1], taken, payload, [reply], skipped)
