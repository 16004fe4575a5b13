"""The probe pattern, by which an unknown panel's map is read off its face."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import Out

from ...blocks.counters import delayed, every, wrapped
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
        x = Signal(range(self._width))
        dot_x = Signal(range(self._width))
        y = Signal(range(self._height))
        dot_y = Signal(range(self._height))
        pausing = Signal()
        pixel, line_ends = self.pixels.payload, x == self._width - 1

        with m.If(self.pixels.valid):
            m.d.sync += self.pixels.valid.eq(~self.pixels.ready)
        with m.Elif(~pausing):
            m.d.sync += [
                self.pixels.valid.eq(1),
                pixel.color.eq(Mux((x == dot_x) & (y == dot_y), Mux(x[:3], 0xFF0000, 0xFFFFFF), 0)),
                pixel.first.eq((x == 0) & (y == 0)),
                pixel.last.eq(line_ends),
                x.eq(wrapped(x, self._width)),
            ]
            with m.If(line_ends):
                m.d.sync += [y.eq(wrapped(y, self._height)), pausing.eq(y == self._height - 1)]

        with m.If(delayed(m, every(m, self._pause_clocks + 1, pausing), 1)):
            m.d.sync += [pausing.eq(0), dot_x.eq(wrapped(dot_x, self._width))]
            with m.If(dot_x == self._width - 1):
                m.d.sync += dot_y.eq(wrapped(dot_y, self._height))
        return m
