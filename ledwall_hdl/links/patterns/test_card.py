"""The test card as a source of pixels, so that a wall lights with no computer attached."""

from collections.abc import Sequence

import numpy as np
from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed, every
from ...blocks.raster import Position
from ...blocks.rom import look_up
from ...blocks.streams import pixel_stream
from ...light import test_card

PIXEL_CLOCKS = 4  # at most, if the wall is ready


def pass_link(m: Module, link: stream.Interface, pixels: stream.Interface, now: Value) -> None:
    """Make `pixels` a register that empties as it is taken. From `now` on, `link` fills it."""
    m.d.sync += link.ready.eq(~pixels.valid & now & ~(link.ready & link.valid))
    with m.If(pixels.ready):
        m.d.sync += pixels.valid.eq(0)
    with m.If(link.ready):
        m.d.sync += [pixels.payload.eq(link.payload), pixels.valid.eq(link.valid)]


class WithTestCard(wiring.Component):
    """After reset, sends `card` once as `pixels`, in `line_order`; then passes `link` on.

    Both ports come from registers, which keeps the wall's `ready` away from the link's logic,
    at the price of a pixel every third cycle at most.
    """

    link: stream.Interface
    pixels: stream.Interface

    def __init__(self, card: test_card.Card, line_order: Sequence[int]) -> None:
        self._card, self._line_order = card, list(line_order)
        self._size = card.inks.shape[1], card.inks.shape[0]
        super().__init__({"link": In(pixel_stream()), "pixels": Out(pixel_stream())})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        pixel, empty = self.pixels.payload, ~self.pixels.valid
        sent = Signal()
        drawn = delayed(m, every(m, 2, empty & ~sent), 1)  # time for the tables to answer
        at = Position(m, *self._size, drawn)
        pass_link(m, self.link, self.pixels, sent)
        color = self._color(m, at)
        with m.If(drawn):
            m.d.sync += pixel.eq(Cat(color, at.first, at.line_ends))
            m.d.sync += [self.pixels.valid.eq(1), sent.eq(at.frame_ends)]
        return m

    def _color(self, m: Module, at: Position) -> Value:
        """Two cycles after its place. The test card has few different lines."""
        lines, line_of_row = np.unique(self._card.inks, axis=0, return_inverse=True)
        lines = np.pad(lines, ((0, 0), (0, (1 << len(at.x)) - self._size[0])))
        line = look_up(m, "line_of_row", line_of_row.ravel()[self._line_order], at.y)
        ink = look_up(m, "inks", lines.ravel(), Cat(at.x, line))
        ramp = look_up(m, "ramp", self._card.ramp, at.x)
        unramped = Mux(ink & test_card.DARK_RAMP, ramp >> test_card.DARK_RAMP_SHIFT, 255)
        code = Signal(8)
        m.d.comb += code.eq(Mux(ink & test_card.RAMP, ramp, unramped))
        return Cat(Mux(ink & x, code, 0) for x in (test_card.BLUE, test_card.GREEN, test_card.RED))
