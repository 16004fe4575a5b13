"""Reads each new frame of a store as a pixel stream, for walls of cells, which take no other."""

from collections.abc import Sequence

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.counters import delayed
from ..blocks.raster import Pass, row_of_line
from ..blocks.streams import RGB, pixel_stream, read_request


class FrameReader(wiring.Component):
    """From each `swapped`, sends the frame as `pixels`, one at a time, in `line_order`.

    `color` must answer `read` after `latency` cycles. It allows swaps between frames only.
    """

    read: wiring.PureInterface
    color: data.View
    swapped: Signal
    pixels: stream.Interface

    def __init__(self, width: int, line_order: Sequence[int], latency: int) -> None:
        self._width, self._order, self._latency = width, line_order, latency
        super().__init__(
            {"read": Out(read_request(width, len(line_order))), "color": In(RGB)}
            | {"swapped": In(1), "pixels": Out(pixel_stream())}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        read, pixel = self.read, self.pixels.payload
        busy = Signal()  # with a pixel, from its read until it is taken
        at = Pass(m, self._width, len(self._order), self.swapped, ~busy)
        m.d.comb += [
            read.column.eq(at.x),
            read.row.eq(row_of_line(self._order, at.y)),
            read.due.eq(at.stepping),
            read.enable.eq(at.stepping),
            read.refresh_end.eq(~at.running),
        ]
        with m.If(at.stepping):
            m.d.sync += [busy.eq(1), pixel.first.eq(at.first), pixel.last.eq(at.line_ends)]
        with m.If(self.pixels.valid & self.pixels.ready):
            m.d.sync += [busy.eq(0), self.pixels.valid.eq(0)]
        with m.If(delayed(m, at.stepping, self._latency)):
            m.d.sync += [pixel.color.eq(self.color), self.pixels.valid.eq(1)]
        return m
