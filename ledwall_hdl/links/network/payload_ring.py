"""Holds payloads while their frames are checked, and takes them across to the core's clock."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.cdc import FFSynchronizer
from amaranth.lib.fifo import AsyncFIFO, SyncFIFOBuffered
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from ...blocks.counters import held
from ...wall.plan.ring import LONGEST_WORDS, Ring
from .card import arriving_payloads


def stored_payloads(payload: data.StructLayout, words: int) -> wiring.Signature:
    """Each of `payloads` begins at the word `start`, and is kept until taken.

    `word` is the three bytes at `address`, the first highest, from the cycle after a `read`.
    The words before `address` are free again.
    """
    entry = data.StructLayout({**payload.members, "start": range(words)})
    return wiring.Signature(
        {"payloads": Out(stream.Signature(entry)), "address": In(range(words))}
        | {"read": In(1), "word": Out(24)}
    )


class PayloadRing(wiring.Component):
    """Writes `arriving` into a ring, in the domain "line", and offers the sound ones as `stored`.

    While `crowded` is low, there is room for all that the line can bring if the reader stalls for
    as long as `size` says. Should a payload find no room, it is lost, and so that the picture does
    not tear, so is the next push.
    """

    arriving: wiring.PureInterface
    stored: wiring.PureInterface
    crowded: Signal

    def __init__(self, payload: data.StructLayout, size: Ring) -> None:
        self._size, stored = size, stored_payloads(payload, size.words)
        super().__init__(
            {"arriving": In(arriving_payloads(payload)), "stored": Out(stored), "crowded": Out(1)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        stored, size, bits = self.stored, self._size, len(self.stored.address)
        layout = stored.payloads.payload.shape()
        m.submodules.ring = ring = Memory(shape=24, depth=size.words, init=[])
        read = ring.read_port()
        m.d.comb += [read.addr.eq(stored.address), read.en.eq(stored.read)]
        m.d.comb += stored.word.eq(read.data)
        # Each payload's entry crosses at once, so that all counting is on the slower clock.
        m.submodules.crossing = crossing = AsyncFIFO(
            width=layout.size + bits, depth=4, w_domain="line", r_domain="sync"
        )
        m.submodules.queue = queue = SyncFIFOBuffered(width=layout.size, depth=size.payloads + 1)
        wiring.connect(m, queue.r_stream, wiring.flipped(stored.payloads))
        m.d.comb += [queue.w_data.eq(crossing.r_data), queue.w_en.eq(crossing.r_rdy)]
        m.d.comb += crossing.r_en.eq(1)

        end = held(m, crossing.r_data[layout.size :], 1, crossing.r_rdy)
        # 72 of the shortest payloads can come during a stall, and 18 while a long one is read.
        used = Signal(bits)
        full = Signal()
        m.d.sync += [
            used.eq(Mux(stored.payloads.valid, end + 2 - stored.address, 0)),  # it may read ahead
            full.eq((used > size.full_words) | (queue.level >= size.payloads - size.early)),
            self.crowded.eq((used > size.crowd_words) | (queue.level >= size.payloads // 4)),
        ]
        m.submodules.news = FFSynchronizer(full, full_line := Signal(), o_domain="line")
        self._write(m, ring, crossing, full_line)
        return m

    def _write(self, m: Module, ring: Memory, crossing: AsyncFIFO, full: Signal) -> None:
        """All on the line's clock. `full` takes in a payload before the next, or the one after."""
        arriving, write = self.arriving, ring.write_port(domain="line", granularity=8)
        start, word = Signal.like(write.addr), Signal.like(write.addr)
        left = Signal(range(-1, LONGEST_WORDS))  # a frame that is too long must spoil no other
        turn = Signal(3, init=0b100)  # the first byte of a word is its highest
        has_room = Signal()
        m.d.line += [
            write.addr.eq(word),
            write.data.eq(arriving.data.byte.replicate(3)),
            write.en.eq(turn & (arriving.data.valid & has_room).replicate(3)),
            has_room.eq(has_room & ~left[-1]),
        ]
        with m.If(arriving.data.valid):
            m.d.line += [turn.eq(turn.rotate_right(1)), word.eq(word + turn[0])]
            m.d.line += left.eq(left - turn[0])
        with m.If(arriving.begins):
            m.d.line += [turn.eq(turn.init), word.eq(start), left.eq(LONGEST_WORDS - 1)]
            m.d.line += has_room.eq(~full)

        lost = Signal()
        entry = self.stored.payloads.payload.shape()(crossing.w_data[: -len(word)])
        end = crossing.w_data[-len(word) :]
        m.d.line += [
            entry.eq(Cat(arriving.payload, start + arriving.skipped)),
            entry.push.eq(arriving.payload.push & ~lost),
            end.eq(word + 1),
            crossing.w_en.eq(arriving.sound & has_room),
        ]
        with m.If(arriving.sound):
            m.d.line += lost.eq(~arriving.payload.push & (lost | ~has_room))
        with m.If(crossing.w_en):
            m.d.line += start.eq(end)
