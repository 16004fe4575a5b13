"""Holds DDP payloads while their frames are checked, and takes them across to the core's clock."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.cdc import FFSynchronizer
from amaranth.lib.fifo import AsyncFIFO, SyncFIFOBuffered
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from ...blocks.counters import held
from ...wall.network import LINE_HZ
from .frame_filter import LENGTH_BITS, ddp_payloads

RING_BITS = 12  # words of three bytes: eight of the longest payloads
LONGEST_WORDS = 490
PAYLOADS = 128
CROWD_PAYLOADS = 32  # 72 of the shortest can come during a stall, and 18 while a long one is read


def stored_payloads(size: int) -> wiring.Signature:
    """Payloads within `size` bytes. Each begins at the word `start`, and is kept until taken.

    `word` is the three bytes at `address`, the first highest, from the cycle after a `read`.
    The words before `address` are free again.
    """
    fields = {"start": RING_BITS, "offset": range(size), "length": LENGTH_BITS, "push": 1}
    return wiring.Signature(
        {
            "payloads": Out(stream.Signature(data.StructLayout(fields))),
            "address": In(RING_BITS),
            "read": In(1),
            "word": Out(24),
        }
    )


class PayloadRing(wiring.Component):
    """Writes `arriving` into a ring, in the domain "line", and offers the sound ones as `stored`.

    While `crowded` is low, there is room for all that the line can bring if the reader stalls for
    `stall_seconds`. Should a payload find no room, it is lost, and so that the picture does not
    tear, so is the next push.
    """

    arriving: wiring.PureInterface
    stored: wiring.PureInterface
    crowded: Signal

    def __init__(self, size: int, stall_seconds: float) -> None:
        # Only whole payloads are counted, so another may be nearly in as a stall begins.
        self._full_words = (1 << RING_BITS) - LONGEST_WORDS - 4
        stall_words = int(stall_seconds * LINE_HZ + 200) // 3  # 200 bytes for the news to travel
        self._crowd_words = self._full_words - LONGEST_WORDS - stall_words
        super().__init__(
            {"arriving": In(ddp_payloads(size)), "stored": Out(stored_payloads(size))}
            | {"crowded": Out(1)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        stored = self.stored
        layout = stored.payloads.payload.shape()
        m.submodules.ring = ring = Memory(shape=24, depth=1 << RING_BITS, init=[])
        read = ring.read_port()
        m.d.comb += [read.addr.eq(stored.address), read.en.eq(stored.read)]
        m.d.comb += stored.word.eq(read.data)
        # Each payload's entry crosses at once, so that all counting is on the slower clock.
        m.submodules.crossing = crossing = AsyncFIFO(
            width=layout.size + RING_BITS, depth=4, w_domain="line", r_domain="sync"
        )
        m.submodules.queue = queue = SyncFIFOBuffered(width=layout.size, depth=PAYLOADS + 1)
        wiring.connect(m, queue.r_stream, wiring.flipped(stored.payloads))
        m.d.comb += [queue.w_data.eq(crossing.r_data), queue.w_en.eq(crossing.r_rdy)]
        m.d.comb += crossing.r_en.eq(1)

        end = held(m, crossing.r_data[layout.size :], 1, crossing.r_rdy)
        used = Signal(RING_BITS)
        full = Signal()
        m.d.sync += [
            used.eq(Mux(stored.payloads.valid, end + 2 - stored.address, 0)),  # it may read ahead
            full.eq((used > self._full_words) | (queue.level >= PAYLOADS)),
            self.crowded.eq((used > self._crowd_words) | (queue.level >= CROWD_PAYLOADS)),
        ]
        m.submodules.news = FFSynchronizer(full, full_line := Signal(), o_domain="line")
        self._write(m, ring, crossing, full_line)
        return m

    def _write(self, m: Module, ring: Memory, crossing: AsyncFIFO, full: Signal) -> None:
        """All on the line's clock. `full` takes in a payload before the next one `begins`."""
        arriving, write = self.arriving, ring.write_port(domain="line", granularity=8)
        start = Signal(RING_BITS)
        word = Signal(RING_BITS)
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
        entry = self.stored.payloads.payload.shape()(crossing.w_data[:-RING_BITS])
        m.d.line += [
            entry.start.eq(start),
            entry.offset.eq(arriving.offset),
            entry.length.eq(arriving.length),
            entry.push.eq(arriving.push & ~lost),
            crossing.w_data[-RING_BITS:].eq(word + 1),
            crossing.w_en.eq(arriving.sound & has_room),
        ]
        with m.If(arriving.sound):
            m.d.line += lost.eq(~arriving.push & (lost | ~has_room))
        with m.If(crossing.w_en):
            m.d.line += start.eq(crossing.w_data[-RING_BITS:])
