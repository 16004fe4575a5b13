"""Adds a chunk to each line of its row in a buffer."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import held, wrapped
from ...blocks.raster import Pass
from ...wall.boards.sdram import WORD_BITS
from ...wall.plan.sdram.layout import SdramLayout
from .bus import bus_port

_STAGES = 3


class ChunkWriter(wiring.Component):
    """From `start` until `done`, copies `reads` to `address` in the first line, and so on.

    A read is of three words of a plane, with the plane as the lower part of its address; or of
    one pixel, if the layout has no planes.
    """

    start: Signal
    address: Signal
    done: Signal
    reads: wiring.PureInterface
    bus: wiring.PureInterface

    def __init__(self, layout: SdramLayout, reads: wiring.Signature) -> None:
        self._layout = layout
        super().__init__(
            {"start": In(1), "address": In(range(layout.words)), "done": Out(1)}
            | {"reads": Out(reads), "bus": Out(bus_port(layout.words))}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m, layout, requests = Module(), self._layout, self.bus.requests
        moving, words = requests.ready, -(-len(self.reads.data) // WORD_BITS)
        word = Signal(range(words))
        read_ends = word == words - 1
        at = Pass(m, layout.piece_words // words, layout.lines, self.start, moving & read_ends)
        address = Signal.like(self.address)
        with m.If(self.start):
            m.d.sync += address.eq(self.address)
        with m.Elif(at.running & moving):
            jump = layout.line_words - layout.piece_words + 1
            m.d.sync += address.eq(address + Mux(at.line_ends & read_ends, jump, 1))
            m.d.sync += word.eq(wrapped(word, words))

        valid = Signal(_STAGES)
        with m.If(moving):
            m.d.sync += valid.eq(Cat(at.running, valid))
        chosen = self.reads.data.word_select(held(m, word, _STAGES - 1, moving), WORD_BITS)
        m.d.comb += [
            self.reads.address.eq(Cat(at.y, at.x)),
            self.reads.enable.eq(moving),
            requests.valid.eq(valid[-1]),
            requests.payload.write.eq(1),
            requests.payload.address.eq(held(m, address, _STAGES, moving)),
            requests.payload.data.eq(held(m, chosen, 1, moving)),
        ]
        busy = at.running | valid.any()
        m.d.sync += [self.bus.claim.eq(busy), self.done.eq(self.bus.claim & ~busy)]
        return m
