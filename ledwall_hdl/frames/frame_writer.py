"""From a pixel stream to writes of the frame RAM, through the wall's map."""

import numpy as np
from amaranth import Cat, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.hdl import ShapeLike
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.raster import Raster
from ..blocks.streams import pixel_stream
from ..light.curves import Ints
from .buffers import write_stream
from .place_table import placed


class FrameWriter(wiring.Component):
    """Gives each of `pixels` its address in a frame RAM of `lanes` bands of `rows` lines.

    `places` are the word and the lane of each pixel, as [y, x]. Without them the picture is the
    bands, one below the other, and a map that says only that costs nothing either. A frame of
    the wrong shape is cut off, and has no `frame_end`. `eager` is the `Raster`'s.
    """

    pixels: stream.Interface
    write: stream.Interface

    def __init__(
        self,
        color: ShapeLike,
        columns: int,
        rows: int,
        lanes: int,
        places: tuple[Ints, Ints] | None = None,
        *,
        eager: bool = True,
    ) -> None:
        self._color, self._size = color, (columns, rows, lanes)
        self._eager = eager
        lane, word = np.divmod(np.arange(lanes * rows * columns), rows * columns)
        direct = np.reshape([word, lane], (2, -1, columns))
        self._places = None if places is None or np.array_equal(places, direct) else places
        write = write_stream(color, columns * rows, lanes)
        super().__init__({"pixels": In(pixel_stream(color)), "write": Out(write)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        size = self._size if self._places is None else self._places[0].shape[::-1]
        m.submodules.raster = raster = Raster(self._color, *size, eager=self._eager)
        wiring.connect(m, wiring.flipped(self.pixels), raster.pixels)
        first = Signal()
        with m.If(self.pixels.valid & self.pixels.ready):
            m.d.sync += first.eq(self.pixels.payload.first)

        place, write = raster.placed.payload, self.write.payload
        passed = Cat(place.color, first, place.frame_end)
        valid = raster.placed.valid
        if self._places is None:
            self._count_words(m, raster)
            m.d.comb += raster.placed.ready.eq(self.write.ready)
        else:
            moving = raster.placed.ready
            m.d.comb += moving.eq(~self.write.valid | self.write.ready)
            at = place.column, place.row
            word, lane, passed, valid = placed(m, self._places, at, passed, valid, moving)
            m.d.comb += [write.word.eq(word), write.lane.eq(lane)]
        m.d.comb += [
            Cat(write.color, write.frame_start, write.frame_end).eq(passed),
            self.write.valid.eq(valid),
        ]
        return m

    def _count_words(self, m: Module, raster: Raster) -> None:
        columns, rows, _ = self._size
        place, write = raster.placed.payload, self.write.payload
        m.d.comb += write.lane.eq(place.lane)
        if columns == 1 << len(place.column):
            m.d.comb += write.word.eq(Cat(place.column, place.row))
            return
        word = Signal.like(write.word)
        m.d.comb += write.word.eq(word)
        with m.If(self.pixels.valid & self.pixels.ready):
            new_band = self.pixels.payload.first | place.line_end & (place.row == rows - 1)
            m.d.sync += word.eq(Mux(new_band, 0, word + 1))
