"""A picture in RAM that is written in any order, and sent out as a pixel stream."""

from collections.abc import Sequence

from amaranth import Array, Cat, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from ..blocks.counters import wrapped
from ..blocks.streams import pixel_stream


class Canvas(wiring.Component):
    """`send`, while `busy` is low, sends the picture as `pixels`, with its rows in `line_order`.

    `word` counts pixels in rows from the top left. Each bit of `write` stores one byte of
    `color` there. While `busy` is low, `stored` is that pixel a cycle later.

    With two `banks`, a `send` turns `word` to the other one, which may be written meanwhile.
    """

    word: Signal
    color: Signal
    write: Signal
    stored: Signal
    send: Signal
    busy: Signal
    pixels: stream.Interface

    def __init__(self, width: int, line_order: Sequence[int], banks: int = 1) -> None:
        self._width, self._line_order, self._banks = width, list(line_order), banks
        super().__init__(
            {
                "word": In(range(width * len(line_order))),
                "color": In(24),
                "write": In(3),
                "stored": Out(24),
                "send": In(1),
                "busy": Out(1),
                "pixels": Out(pixel_stream()),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        width, order, pixel = self._width, self._line_order, self.pixels.payload
        m.submodules.picture = ram = Memory(
            shape=24, depth=self._banks * width * len(order), init=[]
        )
        read, write = ram.read_port(), ram.write_port(granularity=8)
        bank = Signal(range(self._banks))
        sending = Signal()
        m.d.comb += [
            write.addr.eq(Cat(bank, self.word)),
            write.data.eq(self.color),
            write.en.eq(self.write),
            self.stored.eq(read.data),
            pixel.color.eq(read.data),
            self.busy.eq(sending | self.pixels.valid),
        ]
        with m.If(self.send & ~self.busy):
            m.d.sync += [sending.eq(1), bank.eq(~bank)]

        x = Signal(range(width))
        y = Signal(range(len(order)))
        word = Signal.like(self.word)
        line_ends, frame_ends = x == width - 1, y == len(order) - 1
        if order == sorted(order):
            next_line = Mux(frame_ends, 0, word + 1)
        else:
            next_line = Array(line * width for line in [*order[1:], 0])[y]

        moving = self.pixels.ready | ~self.pixels.valid
        m.d.comb += [
            read.addr.eq(Mux(sending, Cat(~bank, word), Cat(bank, self.word))),
            read.en.eq(moving),
        ]
        with m.If(moving):
            m.d.sync += self.pixels.valid.eq(sending)
        with m.If(moving & sending):
            m.d.sync += [
                pixel.first.eq(word == 0),
                pixel.last.eq(line_ends),
                x.eq(wrapped(x, width)),
                word.eq(Mux(line_ends, next_line, word + 1)),
            ]
            with m.If(line_ends):
                m.d.sync += [y.eq(wrapped(y, len(order))), sending.eq(~frame_ends)]
        return m
