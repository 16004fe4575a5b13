"""The test card as a source of pixels, so that a wall lights with no computer attached."""

from collections.abc import Sequence

import numpy as np
from amaranth import Cat, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import Out

from ...blocks.counters import every
from ...blocks.raster import Position
from ...blocks.rom import look_up
from ...blocks.streams import pixel_stream
from ...light import test_card

PIXEL_CLOCKS = 3  # two for the tables to answer


class TestCardPattern(wiring.Component):
    """After reset, sends the test card once as `pixels`, with its rows in `line_order`."""

    pixels: stream.Interface

    def __init__(self, width: int, line_order: Sequence[int]) -> None:
        self._size, self._line_order = (width, len(line_order)), list(line_order)
        super().__init__({"pixels": Out(pixel_stream())})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        pixel, taken = self.pixels.payload, self.pixels.valid & self.pixels.ready
        at = Position(m, *self._size, taken)
        sent = Signal()
        with m.If(every(m, PIXEL_CLOCKS - 1, ~self.pixels.valid & ~sent)):
            m.d.sync += self.pixels.valid.eq(1)
        with m.If(taken):
            m.d.sync += [self.pixels.valid.eq(0), sent.eq(at.frame_ends)]

        # The test card has few different lines.
        lines, line_of_row = np.unique(
            test_card.draw_inks(*self._size), axis=0, return_inverse=True
        )
        lines = np.pad(lines, ((0, 0), (0, (1 << len(at.x)) - self._size[0])))
        line = look_up(m, "line_of_row", line_of_row.ravel()[self._line_order], at.y)
        ink = look_up(m, "inks", lines.ravel(), Cat(at.x, line))
        ramp = look_up(m, "ramp", test_card.draw_ramp(*self._size), at.x)
        unramped = Mux(ink & test_card.DARK_RAMP, ramp >> test_card.DARK_RAMP_SHIFT, 255)
        code = Signal(8)
        colors = test_card.BLUE, test_card.GREEN, test_card.RED
        m.d.comb += [
            code.eq(Mux(ink & test_card.RAMP, ramp, unramped)),
            pixel.color.eq(Cat(Mux(ink & color, code, 0) for color in colors)),
            pixel.first.eq(at.first),
            pixel.last.eq(at.line_ends),
        ]
        return m
