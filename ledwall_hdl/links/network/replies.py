"""A reply as a script: the source of each of its bytes."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from amaranth import Cat, Const, Module, Signal, Value

from ...blocks.counters import every, held
from ...wall.network import SERIES_BYTES
from .card import Octets, octets


@dataclass(frozen=True)
class Copied:
    """The byte of the request that has this number."""

    index: int


@dataclass(frozen=True)
class Reply:
    """It is sent once after each `due`, and its signals must hold while it is `busy`.

    It has the bytes of its script, or ends with the one numbered `last`. After the script come
    zeros, or if it `echoes`, the request's own bytes.
    """

    script: Sequence[int | Value | Copied]
    due: Value
    last: int | Value | None = None
    echoes: bool = False
    busy: Signal = field(default_factory=lambda: Signal(name="busy"))

    @property
    def copies(self) -> bool:
        return any(isinstance(x, Copied) for x in self.script)


def checksum(m: Module, data: Octets) -> Octets:
    """The internet checksum. It takes a cycle for each word that is a signal, and two more."""
    pairs = [data[at : at + 2] for at in range(0, len(data), 2)]
    words = [Cat(Const(x, 8) if isinstance(x, int) else x for x in pair[::-1]) for pair in pairs]
    fixed = [all(isinstance(x, int) for x in pair) for pair in pairs]
    total = Value.cast(
        sum(Const.cast(x).value for x, kept in zip(words, fixed, strict=True) if kept)
    )
    for word in (x for x, kept in zip(words, fixed, strict=True) if not kept):
        total = held(m, (total + word)[:20])
    for _ in range(2):
        total = held(m, total[:16] + total[16:])
    return octets(~total[:16], 2)


class Series:
    """From `start`, a reply is `due` for each `number` below `count`, with a pause before each.

    The pauses leave the line to the cards further along a chain, which were asked too.
    """

    def __init__(self, m: Module, start: Value, count: int) -> None:
        self.number, self.running = Signal(range(count), name="number"), Signal(name="running")
        self.busy = Signal(name="busy")
        self.due = held(m, every(m, SERIES_BYTES, self.running & ~self.busy))
        is_last, was_busy = held(m, self.number == count - 1), held(m, self.busy)
        with m.If(~self.running):
            m.d.sync += [self.number.eq(0), self.running.eq(start)]
        with m.Elif(was_busy & ~self.busy):
            m.d.sync += [self.number.eq(self.number + 1), self.running.eq(~is_last)]
