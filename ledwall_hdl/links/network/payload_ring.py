"""Holds DDP payloads while their frames are checked, and takes them across to the core's clock."""

from amaranth import Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.cdc import FFSynchronizer
from amaranth.lib.fifo import AsyncFIFO
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from ...wall.network import LINE_HZ
from .ethernet import MAX_BYTES
from .frame_filter import LENGTH_BITS, ddp_payloads

RING_BITS = 12  # words of three bytes: eight of the longest payloads
PAYLOADS = 128
CROWD_PAYLOADS = 32  # 72 of the shortest can come during a stall, and 18 while a long one is read
MARGIN_BITS = 3  # the ring counts as full this near its end, as the news takes two cycles


def stored_payloads(size: int) -> wiring.Signature:
    """Payloads within `size` bytes. Each begins at the word `start`, and is kept until taken.

    `word` is the three bytes at `address`, the first highest, from the cycle after a `read`.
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
        # The oldest payload keeps its room until it has been read, which takes as long as it came.
        self._crowd_words = (1 << RING_BITS) - int(stall_seconds * LINE_HZ + MAX_BYTES + 200) // 3
        super().__init__(
            {"arriving": In(ddp_payloads(size)), "stored": Out(stored_payloads(size))}
            | {"crowded": Out(1)}
        )

    def _oldest(self, m: Module, queue: AsyncFIFO, start: Signal) -> Value:
        """The start of the first payload in `queue`, or of the next to come.

        It is found from the queue's level, so that nothing else has to cross between the clocks.
        """
        m.submodules.starts = starts = Memory(shape=RING_BITS, depth=PAYLOADS, init=[])
        write, read = starts.write_port(domain="line"), starts.read_port(domain="line")
        m.d.comb += [write.data.eq(start), write.en.eq(1)]
        m.d.line += [
            write.addr.eq(write.addr + queue.w_en),
            read.addr.eq(write.addr - queue.w_level),
        ]
        return read.data

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        arriving, stored = self.arriving, self.stored
        layout = stored.payloads.payload.shape()
        m.submodules.ring = ring = Memory(shape=24, depth=1 << RING_BITS, init=[])
        m.submodules.queue = queue = AsyncFIFO(
            width=layout.size, depth=PAYLOADS, w_domain="line", r_domain="sync"
        )
        write, read = ring.write_port(domain="line", granularity=8), ring.read_port()
        m.d.comb += [read.addr.eq(stored.address), read.en.eq(stored.read)]
        m.d.comb += stored.word.eq(read.data)
        wiring.connect(m, queue.r_stream, wiring.flipped(stored.payloads))

        start = Signal(RING_BITS)
        word = Signal(RING_BITS)
        used = Signal(RING_BITS)
        turn = Signal(3, init=0b100)  # the first byte of a word is its highest
        has_room = Signal()
        begun = Signal()
        m.d.line += [
            write.addr.eq(word),
            write.data.eq(arriving.data.byte.replicate(3)),
            write.en.eq(turn & (arriving.data.valid & has_room).replicate(3)),
            used.eq(word - self._oldest(m, queue, start)),
            begun.eq(arriving.begins),
        ]
        with m.If(arriving.data.valid):
            m.d.line += [turn.eq(turn.rotate_right(1)), word.eq(word + turn[0])]
        with m.If(arriving.begins):
            m.d.line += [turn.eq(turn.init), word.eq(start)]
        with m.If(begun):  # `used` is still the last frame's
            m.d.line += has_room.eq(queue.w_rdy)
        with m.Elif(used[MARGIN_BITS:].all()):
            m.d.line += has_room.eq(0)

        # The line's clock may stop, so only our own can tell that the ring has emptied.
        crowded_line = Signal()
        crowded = Signal()
        m.d.line += crowded_line.eq((used >= self._crowd_words) | (queue.w_level >= CROWD_PAYLOADS))
        m.submodules.crossing = FFSynchronizer(crowded_line, crowded)
        m.d.sync += self.crowded.eq(crowded & stored.payloads.valid)

        lost = Signal()
        entry = layout(queue.w_data)
        m.d.line += [
            entry.start.eq(start),
            entry.offset.eq(arriving.offset),
            entry.length.eq(arriving.length),
            entry.push.eq(arriving.push & ~lost),
            queue.w_en.eq(arriving.sound & has_room),
        ]
        with m.If(arriving.sound):
            m.d.line += lost.eq(~arriving.push & (lost | ~has_room))
        with m.If(queue.w_en):
            m.d.line += start.eq(word + 1)
        return m
