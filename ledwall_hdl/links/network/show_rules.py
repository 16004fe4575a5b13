"""Decides when a picture is whole, for senders that say so and for those that do not."""

from amaranth import Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from ...blocks.counters import every, held
from ...light.dimming import FULL_BRIGHTNESS
from ...wall.network import QUIET_SECONDS, SYNC_SECONDS
from .card import Card, Kind

_SEEN_BITS = 4  # 16 universes share a word


class ShowRules(wiring.Component):
    """Says when to push: `before` the next `payload`, `after` it, or `now`, while `idle`.

    The first two are known three cycles after the payload. `taken` ends it, and `pushed` marks
    any push. Until a sender of DDP pushes, a short pause counts as a push. Universes wait for a
    sync if there has been one lately. Otherwise they are shown when all have come, before one that
    comes again, or after a silence.

    `brightness` is that of the factory protocol's latest show, until another protocol draws.
    """

    payload: data.View
    taken: Signal
    pushed: Signal
    idle: Signal
    before: Signal
    after: Signal
    now: Signal
    brightness: Signal

    def __init__(self, card: Card, clock_hz: float) -> None:
        self._card, self._clock_hz = card, clock_hz
        super().__init__(
            {"payload": In(card.payload), "taken": In(1), "pushed": In(1), "idle": In(1)}
            | {"before": Out(1), "after": Out(1), "now": Out(1)}
            | {"brightness": Out(8, init=FULL_BRIGHTNESS)}
        )

    def _lasts(self, m: Module, seconds: float, running: Value) -> Value:
        return every(m, max(round(seconds * self._clock_hz), 2), running)

    def elaborate(self, platform: Platform | None) -> Module:
        m, payload = Module(), self.payload
        kind = payload.kind
        drawn_by = held(m, kind, 1, self.taken & (payload.length != 0))
        pushes = Signal()  # a sender of DDP has been seen to
        with m.If(self.taken & (kind == Kind.DDP) & payload.push):
            m.d.sync += pushes.eq(1)
        quiet = self._lasts(m, QUIET_SECONDS, self.idle & (drawn_by == Kind.DDP) & ~pushes)
        whole = Value.cast(False)
        if self._card.universes:
            unsynced, whole = self._follow_universes(m)
            waiting = self.idle & (drawn_by == Kind.UNIVERSE) & unsynced
            quiet |= self._lasts(m, self._card.network.show_after_ms / 1000, waiting)
        m.d.comb += [self.after.eq(payload.push | whole), self.now.eq(quiet)]

        if "colorlight" in self._card.network.protocols:
            with m.If(self.taken & (kind == Kind.SHOW)):
                m.d.sync += self.brightness.eq(payload.number)
            with m.Elif(self.taken & (kind != Kind.ROW) & (payload.length != 0)):
                m.d.sync += self.brightness.eq(FULL_BRIGHTNESS)
        return m

    def _follow_universes(self, m: Module) -> tuple[Value, Value]:
        """Whether there has been no sync lately, and if so, whether the payload is the last."""
        universes, number = self._card.universes, self.payload.number
        synced, sync = Signal(), held(m, self.taken & (self.payload.kind == Kind.SYNC))
        m.d.sync += synced.eq(sync | synced & ~held(m, self._lasts(m, SYNC_SECONDS, ~sync)))
        counts = (self.payload.kind == Kind.UNIVERSE) & ~synced

        # A word of `seen` means something only if it is `in_use`, so all can be cleared at once.
        words = 1 << max(ceil_log2(universes) - _SEEN_BITS, 0)  # a sync may have any number
        m.submodules.seen = seen = Memory(shape=1 << _SEEN_BITS, depth=words, init=[])
        read, write = seen.read_port(), seen.write_port()
        in_use, count = Signal(words), Signal(range(universes))
        place, bit = held(m, number[_SEEN_BITS:]), held(m, number[:_SEEN_BITS])
        word = held(m, read.data & in_use.bit_select(place, 1).replicate(len(read.data)))
        m.d.comb += [read.addr.eq(number[_SEEN_BITS:]), write.addr.eq(place)]
        m.d.comb += [write.data.eq(word | 1 << bit), write.en.eq(self.taken & counts)]
        with m.If(self.pushed):
            m.d.sync += [in_use.eq(0), count.eq(0)]
        with m.Elif(write.en):
            m.d.sync += [in_use.bit_select(place, 1).eq(1), count.eq(count + 1)]
        m.d.sync += self.before.eq(counts & word.bit_select(bit, 1))
        return ~synced, held(m, counts & (count == universes - 1))
