"""DDP: pixels at any offset, and the status and configuration that xLights looks for."""

import json
from importlib.metadata import version

from amaranth import Mux, Signal

from ....blocks.counters import held
from ....wall.network import (
    ALL_TARGETS,
    CONFIG,
    DISPLAY,
    HEADER_BYTES,
    PUSH,
    REPLY,
    RGB_TYPES,
    STATUS,
    VERSION_1,
)
from ..card import Card, octets
from ..fields import all_of
from ..internet import DATAGRAM, UDP_PORT, Internet
from ..replies import Reply
from .parser import Parser

FLAGS, TYPE, TARGET, OFFSET, LENGTH, DATA = (DATAGRAM + x for x in (0, 2, 3, 4, 8, 10))
TIMECODE_BYTES = 4


def _answers(card: Card) -> dict[int, object]:
    """xLights takes the numbers only as strings."""
    status = {"man": "ledwall-hdl", "mod": f"{card.width}x{card.height}"}
    port = {"port": "1", "ts": "0", "l": str(card.width * card.height), "ss": "0"}
    return {
        STATUS: {"status": status | {"ver": version("ledwall-hdl"), "push": True}},
        CONFIG: {"config": {"ports": [port]}},
    }


def parse_ddp(internet: Internet) -> Parser:
    """A payload that does not begin within the picture or its lead has no length."""
    m, fields, card = internet.fields.m, internet.fields, internet.card
    chosen = fields.are(UDP_PORT, octets(card.network.port, 2))
    flags, target = fields.number(FLAGS, 1), fields.number(TARGET, 1)
    timecode, length = flags[4], fields.number(LENGTH, 2)
    plain = HEADER_BYTES["ddp"]
    due = held(m, internet.length - Mux(timecode, plain + TIMECODE_BYTES, plain))
    # A 32-bit offset is too wide to subtract from and compare in one cycle.
    base = held(m, card.identity["base_offset"] - card.lead)
    offset = held(m, fields.number(OFFSET, 4) - base)
    near = offset[: card.size.bit_length()]
    within = all_of(m, offset[len(near) :] == 0, near < card.size)
    is_rgb = held(m, fields.number(TYPE, 1).matches(*RGB_TYPES))
    is_ours = all_of(m, chosen, internet.is_for_us, ~due[-1])
    is_pixels = all_of(
        m,
        flags.matches("01--000-"),  # version 1, and no storage, reply or query
        target.matches(DISPLAY, ALL_TARGETS),
        length == due,
        is_rgb | (length == 0),
    )

    busy, replies = Signal(2), []
    asker = internet.asker(busy.any())
    for number, (wanted, answer) in enumerate(_answers(card).items()):
        is_query = all_of(m, flags.matches("01--001-"), target == wanted)

        text = json.dumps(answer, separators=(",", ":")).encode()
        header = [VERSION_1 | REPLY | PUSH, 0, 0, wanted, *bytes(4), *octets(len(text), 2)]
        script = internet.datagram(asker, card.network.port, [*header, *text])
        replies.append(Reply(script, internet.passed(is_ours, is_query), busy=busy[number]))
    return Parser(
        chosen,
        Mux(timecode, fields.at[DATA + TIMECODE_BYTES - 1], fields.at[DATA - 1]),
        internet.passed(is_ours, is_pixels),
        {"offset": near, "length": Mux(within, length, 0), "push": flags[0]},
        replies,
    )
