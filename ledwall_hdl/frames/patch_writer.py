"""Writes a frame RAM by address, and makes its two buffers seem one lasting picture."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.fifo import SyncFIFO
from amaranth.lib.wiring import In, Out

from ..blocks.counters import every, wrapped
from ..blocks.streams import RGB, patch_stream
from ..light.curves import Ints
from .buffers import peek_request, write_stream
from .place_table import placed

DRAIN_CLOCKS = 8  # more than a write takes to reach the RAM
QUEUE_PIXELS = 6


class PatchWriter(wiring.Component):
    """Writes `patches` through `places`, which are each pixel's word and lane, as [y, x].

    A push commits the frame, if anything was written. Once it is `swapped` in, it is copied to
    the other buffer through `peek`, in the cycles between the scanner's reads, so that later
    patches change only what they cover. `patches` waits meanwhile.

    With `recount`, the commit is the whole frame written again, for a limiter to add up.
    """

    patches: stream.Interface
    write: stream.Interface
    peek: wiring.PureInterface
    swapped: Signal

    def __init__(self, words: int, lanes: int, places: tuple[Ints, Ints], *, recount: bool) -> None:
        self._size, self._places, self._recount = (words, lanes), places, recount
        super().__init__(
            {
                "patches": In(patch_stream(*places[0].shape[::-1])),
                "write": Out(write_stream(RGB, words, lanes, patched=True)),
                "peek": Out(peek_request(RGB, words, lanes)),
                "swapped": In(1),
            }
        )

    def _read_out(self, m: Module, start: Signal) -> stream.Interface:
        """From `start`, every word of every lane of a buffer, as writes to the same place."""
        words, lanes = self._size
        layout = self.write.payload.shape()
        m.submodules.queue = queue = SyncFIFO(width=layout.size, depth=QUEUE_PIXELS)
        reading = Signal()
        lane = Signal(range(lanes))
        asked = Signal(layout)
        asked_valid = Signal()
        found = layout(queue.w_data)
        word_ends, lane_ends = self.peek.word == words - 1, lane == lanes - 1
        m.d.comb += self.peek.enable.eq(
            reading & self.peek.ready & (queue.level < QUEUE_PIXELS - 2)
        )
        m.d.sync += [
            asked_valid.eq(self.peek.enable),
            asked.word.eq(self.peek.word),
            asked.lane.eq(lane),
            asked.frame_start.eq((self.peek.word == 0) & (lane == 0)),
            asked.frame_end.eq(word_ends & lane_ends),
            queue.w_en.eq(asked_valid),
            found.eq(asked),
            found.color.eq(self.peek.colors[asked.lane]),
        ]
        with m.If(start):
            m.d.sync += reading.eq(1)
        with m.If(self.peek.enable):
            m.d.sync += self.peek.word.eq(wrapped(self.peek.word, words))
            with m.If(word_ends):
                m.d.sync += [lane.eq(wrapped(lane, lanes)), reading.eq(~lane_ends)]
        out = stream.Signature(layout).create()
        wiring.connect(m, queue.r_stream, wiring.flipped(out))
        return out

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        write, arriving = self.write.payload, self.patches.payload
        taken = Signal()
        word, lane, carried, valid = placed(
            m,
            self._places,
            (arriving.x, arriving.y),
            arriving.as_value(),
            self.patches.valid,
            self.patches.ready,
        )
        patch = data.View(arriving.shape(), carried)
        m.d.comb += self.patches.ready.eq(~valid | taken)

        start = Signal()
        copy = self._read_out(m, start)
        changed = Signal()
        clears = Signal()
        draining = Signal()
        drained = every(m, DRAIN_CLOCKS, draining)
        copy_ends = copy.valid & self.write.ready & copy.payload.frame_end

        with m.FSM():
            with m.State("patch"):
                m.d.comb += [
                    Cat(write.color, write.kept).eq(Cat(patch.color, patch.kept)),
                    write.word.eq(word),
                    write.lane.eq(lane),
                    self.write.valid.eq(valid & ~patch.push),
                    taken.eq(self.write.ready | patch.push),
                ]
                with m.If(valid):
                    m.d.sync += [changed.eq(~patch.push), clears.eq(patch.clears)]
                    with m.If(patch.push & changed):
                        m.next = "drain" if self._recount else "commit"
            if self._recount:
                with m.State("drain"):
                    m.d.comb += [draining.eq(1), start.eq(drained)]
                    with m.If(drained):
                        m.next = "recount"
                with m.State("recount"):
                    wiring.connect(m, copy, wiring.flipped(self.write))
                    m.d.comb += self.peek.hidden.eq(1)
                    with m.If(copy_ends):
                        m.next = "swap"
            else:
                with m.State("commit"):
                    m.d.comb += [self.write.valid.eq(1), write.kept.eq(-1), write.frame_end.eq(1)]
                    with m.If(self.write.ready):
                        m.next = "swap"
            with m.State("swap"), m.If(self.swapped):
                m.d.comb += start.eq(1)
                m.next = "carry"
            with m.State("carry"):
                wiring.connect(m, copy, wiring.flipped(self.write))
                m.d.comb += [
                    write.frame_end.eq(0),
                    write.color.eq(Mux(clears, 0, copy.payload.color)),
                ]
                with m.If(copy_ends):
                    m.next = "patch"
        return m
