"""The probe pattern, by which an unknown panel's map is read off its face."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import Out

from ...blocks.counters import delayed, every
from ...blocks.raster import Position
from ...blocks.streams import pixel_stream
from ...errors import require_positive


class ProbePattern(wiring.Component):
    """Black frames with one lit pixel, which moves on by one after each.

    Each frame is followed by a pause of about `pause_clocks`. The pixel goes through the frame in
    rows from the top left, and starts again. It is white in every eighth column, to count by,
    and otherwise red.
    """

    pixels: stream.Interface

    def __init__(self, width: int, height: int, pause_clocks: int) -> None:
        require_positive(width=width, height=height, pause_clocks=pause_clocks)
        self._width, self._height, self._pause_clocks = width, height, pause_clocks
        super().__init__({"pixels": Out(pixel_stream())})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        pausing = Signal()
        drawing = ~self.pixels.valid & ~pausing
        pause_ends = delayed(m, every(m, self._pause_clocks + 1, pausing), 1)
        at = Position(m, self._width, self._height, drawing)
        dot = Position(m, self._width, self._height, pause_ends)
        pixel, lit = self.pixels.payload, (at.x == dot.x) & (at.y == dot.y)
        m.d.sync += self.pixels.valid.eq(drawing | self.pixels.valid & ~self.pixels.ready)
        with m.If(drawing):
            m.d.sync += [
                pixel.color.eq(Mux(lit, Mux(at.x[:3], 0xFF0000, 0xFFFFFF), 0)),
                pixel.first.eq(at.first),
                pixel.last.eq(at.line_ends),
                pausing.eq(at.frame_ends),
            ]
        with m.If(pause_ends):
            m.d.sync += pausing.eq(0)
        return m
