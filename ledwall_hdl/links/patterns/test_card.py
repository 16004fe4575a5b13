"""The test card as a source of pixels, so that a wall lights with no computer attached."""

from collections.abc import Sequence

import numpy as np
from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import every, wrapped
from ...blocks.raster import Raster
from ...blocks.rom import look_up
from ...blocks.streams import RGB, patch_stream, pixel_stream
from ...light import test_card as card


class CardFirst(wiring.Component):
    """After reset, sends the test card once as `pixels`; from then on, passes `link` through.

    The card's rows are sent in `line_order`.

    Both ports come from registers, which keeps the wall's `ready` away from the link's logic,
    at the price of a pixel every third cycle at most.
    """

    link: stream.Interface
    pixels: stream.Interface

    def __init__(self, width: int, line_order: Sequence[int]) -> None:
        self._width, self._height, self._line_order = width, len(line_order), list(line_order)
        super().__init__({"link": In(pixel_stream()), "pixels": Out(pixel_stream())})

    def _card_color(self, m: Module, x: Signal, y: Signal) -> Value:
        """The card's colour, two cycles after its place. The card has few different lines."""
        size = self._width, self._height
        lines, line_of_row = np.unique(card.card_inks(*size), axis=0, return_inverse=True)
        lines = np.pad(lines, ((0, 0), (0, (1 << len(x)) - self._width)))
        line = look_up(m, "line_of_row", line_of_row.ravel()[self._line_order], y)
        ink = look_up(m, "inks", lines.ravel(), Cat(x, line))
        ramp = look_up(m, "ramp", card.card_ramp(*size), x)
        dark_ramp = ramp >> card.DARK_RAMP_SHIFT
        code = Signal(8)
        m.d.comb += code.eq(Mux(ink & card.RAMP, ramp, Mux(ink & card.DARK_RAMP, dark_ramp, 255)))
        return Cat(Mux(ink & color, code, 0) for color in (card.BLUE, card.GREEN, card.RED))

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        x = Signal(range(self._width))
        y = Signal(range(self._height))
        card_sent = Signal()
        pixel, empty = self.pixels.payload, ~self.pixels.valid
        color = self._card_color(m, x, y)
        line_ends = x == self._width - 1

        m.d.sync += self.link.ready.eq(empty & card_sent & ~(self.link.ready & self.link.valid))
        with m.If(self.pixels.ready):
            m.d.sync += self.pixels.valid.eq(0)
        with m.If(self.link.ready):
            m.d.sync += [pixel.eq(self.link.payload), self.pixels.valid.eq(self.link.valid)]
        with m.Elif(empty & ~card_sent):
            m.d.sync += [
                pixel.color.eq(color),
                pixel.first.eq((x == 0) & (y == 0)),
                pixel.last.eq(line_ends),
            ]
        with m.If(every(m, 4, empty & ~card_sent)):  # time for the tables to answer
            m.d.sync += [self.pixels.valid.eq(1), x.eq(wrapped(x, self._width))]
            with m.If(line_ends):
                m.d.sync += [y.eq(y + 1), card_sent.eq(y == self._height - 1)]
        return m


class CardFirstPatches(wiring.Component):
    """The same for patches. The card's push clears, so none of it lasts into a later picture."""

    link: stream.Interface
    patches: stream.Interface

    def __init__(self, width: int, height: int) -> None:
        self._size = width, height
        super().__init__(
            {"link": In(patch_stream(width, height)), "patches": Out(patch_stream(width, height))}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.card = card = CardFirst(self._size[0], range(self._size[1]))
        m.submodules.raster = raster = Raster(RGB, *self._size)
        wiring.connect(m, card.pixels, raster.pixels)
        patch, place = self.patches.payload, raster.placed.payload
        with m.FSM():
            with m.State("card"):
                m.d.comb += [
                    Cat(patch.color, patch.x, patch.y).eq(
                        Cat(place.color, place.column, place.row)
                    ),
                    self.patches.valid.eq(raster.placed.valid),
                    raster.placed.ready.eq(self.patches.ready),
                ]
                with m.If(raster.placed.valid & self.patches.ready & place.frame_end):
                    m.next = "push"
            with m.State("push"):
                m.d.comb += [self.patches.valid.eq(1), patch.push.eq(1), patch.clears.eq(1)]
                with m.If(self.patches.ready):
                    m.next = "link"
            with m.State("link"):
                wiring.connect(m, wiring.flipped(self.link), wiring.flipped(self.patches))
        return m
