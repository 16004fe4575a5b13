"""Gives each pixel of a stream its place, and cuts off frames of the wrong shape."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.hdl import ShapeLike
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ..errors import require_positive
from .counters import wrapped
from .streams import pixel_stream


def placed_stream(color: ShapeLike, columns: int, rows: int, lanes: int = 1) -> stream.Signature:
    """Pixels with their addresses. A frame is `lanes` bands of `rows` lines, top band first."""
    fields = {"color": color, "column": range(columns), "row": range(rows), "lane": range(lanes)}
    return stream.Signature(data.StructLayout({**fields, "line_end": 1, "frame_end": 1}))


class Raster(wiring.Component):
    """Counts the place of each of `pixels`, and passes it on as `placed` a cycle later.

    From a line that is too short or too long, and after a frame's end, pixels are taken and
    thrown away until the next `first`. So only a frame of the right shape has a `frame_end`.

    Unless it is `eager`, it takes a pixel only in the cycle after it passed the last one on.
    That halves the rate, and makes `ready` a register.
    """

    pixels: stream.Interface
    placed: stream.Interface

    def __init__(
        self, color: ShapeLike, columns: int, rows: int, lanes: int = 1, *, eager: bool = True
    ) -> None:
        require_positive(columns=columns, rows=rows, lanes=lanes)
        self._size, self._eager = (columns, rows, lanes), eager
        super().__init__(
            {"pixels": In(pixel_stream(color)), "placed": Out(placed_stream(color, *self._size))}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        columns, rows, lanes = self._size
        pixel, place = self.pixels.payload, self.placed.payload
        in_shape = Signal()  # of the frame so far

        new_line = pixel.first | place.line_end
        line_ends = Mux(new_line, columns == 1, place.column == columns - 2)
        fits = (pixel.first | in_shape & ~place.frame_end) & (pixel.last == line_ends)
        m.d.comb += [
            self.pixels.ready.eq(~self.placed.valid | self.placed.ready & self._eager),
            place.frame_end.eq(
                place.line_end & (place.row == rows - 1) & (place.lane == lanes - 1)
            ),
        ]
        with m.If(self.placed.ready):
            m.d.sync += self.placed.valid.eq(0)
        with m.If(self.pixels.ready):
            m.d.sync += self.placed.valid.eq(self.pixels.valid & fits)
        with m.If(self.pixels.ready & self.pixels.valid):
            m.d.sync += [
                in_shape.eq(fits),
                place.color.eq(pixel.color),
                place.column.eq(Mux(new_line, 0, place.column + 1)),
                place.line_end.eq(pixel.last),
            ]
            with m.If(pixel.first):
                m.d.sync += [place.row.eq(0), place.lane.eq(0)]
            with m.Elif(place.line_end):
                m.d.sync += place.row.eq(wrapped(place.row, rows))
                with m.If(place.row == rows - 1):
                    m.d.sync += place.lane.eq(place.lane + 1)
        return m
