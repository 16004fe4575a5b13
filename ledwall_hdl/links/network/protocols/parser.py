"""What every parser gives, and what those of E1.31 and Art-Net share."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from amaranth import Mux, Signal, Value

from ....blocks.counters import held
from ..card import Kind
from ..fields import all_of
from ..internet import SOURCE_IP, Internet
from ..replies import Reply

DMX_CHANNELS = 512


@dataclass(frozen=True)
class Parser:
    """A frame is `chosen` for it by its port or address, early on, and is `sound` at its end.

    `before_data` is high with the byte before the payload's first. `payload` has the fields of
    `Card.payload` that are not 0.
    """

    chosen: Value
    before_data: Value
    sound: Value
    payload: Mapping[str, Value | int]
    replies: Sequence[Reply]
    skipped: Value | int = 0


def universe_payload(
    internet: Internet, universe: Value, channels: Value, is_data: Value, is_sync: Value
) -> tuple[Value, dict[str, Value | int]]:
    """`sound` and `payload`, for `channels` of a `universe`, or for a sync.

    `is_data` and `is_sync` say that all else is right. A sync counts only if it comes from where
    the card's data came from, as each sender on a network broadcasts its own.
    """
    m, card, stride = internet.fields.m, internet.card, internet.card.network.universe_channels
    number = held(m, universe - card.identity["first_universe"]).as_unsigned()
    fits = channels != 0, channels <= DMX_CHANNELS, number < card.universes
    data = internet.passed(is_data, all_of(m, *fits))

    source, sender = internet.fields.number(SOURCE_IP, 4), Signal(32)
    with m.If(data):
        m.d.sync += sender.eq(source)
    halves = (source.word_select(n, 16) == sender.word_select(n, 16) for n in range(2))
    sync = internet.passed(is_sync, held(m, all_of(m, *halves) | held(m, sender == 0)))

    number = number[: (card.universes - 1).bit_length()]
    start = held(m, number * DMX_CHANNELS - number * (DMX_CHANNELS - stride))
    length = held(m, Mux(held(m, channels > stride), stride, channels))
    return data | sync, {
        "kind": Mux(is_sync, Kind.SYNC, Kind.UNIVERSE),
        "offset": held(m, start + card.lead),
        "length": Mux(is_sync, 0, length),
        "number": number,
        "push": is_sync,
    }
