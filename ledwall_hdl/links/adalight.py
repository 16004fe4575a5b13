"""The Adalight format: a six-byte header, then red, green and blue for each pixel."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.counters import wrapped
from ..blocks.streams import pixel_stream
from ..wall.adalight import MAX_PIXELS, adalight_header


class AdalightParser(wiring.Component):
    """Finds frames of `width` x `height` pixels in `bytes`, which must be 3 cycles apart or more.

    A header must count the wall's pixels: minus one as the format says, or exactly, as LedFx
    does. Frames of any other size are ignored. `abort` gives up the frame under way.

    A serial line cannot wait, so a pixel is offered for one cycle only. If it is not taken,
    the rest of its frame is left out too, and the wall drops the frame as cut short.
    """

    bytes: stream.Interface
    abort: Signal
    pixels: stream.Interface

    def __init__(self, width: int, height: int) -> None:
        if not 0 < width * height <= MAX_PIXELS:
            raise ValueError(f"a frame must have 1 to {MAX_PIXELS} pixels, not {width}x{height}")
        self._width, self._height = width, height
        super().__init__(
            {
                "bytes": In(stream.Signature(8, always_ready=True)),
                "abort": In(1),
                "pixels": Out(pixel_stream()),
            }
        )

    def _header_ends(self, m: Module, in_frame: Signal) -> Value:
        """High from the cycle after a header's last byte until the frame has begun."""
        pixels = self._width * self._height
        headers = {adalight_header(count) for count in (pixels, min(pixels + 1, MAX_PIXELS))}
        ends = []
        for number, header in enumerate(sorted(headers)):
            # Bit i: the last i + 1 bytes were the header's first i + 1.
            matched = Signal(len(header), name=f"matched_{number}")
            with m.If(in_frame):
                m.d.sync += matched.eq(0)
            with m.Elif(self.bytes.valid):
                equal = Cat(self.bytes.payload == byte for byte in header)
                m.d.sync += matched.eq(Cat(1, matched[:-1]) & equal)
            ends.append(matched[-1])
        return Cat(ends).any()

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        pixel = self.pixels.payload
        in_frame = Signal()
        overrun = Signal()
        whole = Signal()
        color = Signal(range(3))
        x = Signal(range(self._width))
        y = Signal(range(self._height))

        m.d.comb += self.pixels.valid.eq(whole & ~overrun)
        m.d.sync += [
            whole.eq(in_frame & self.bytes.valid & (color == 2)),
            pixel.last.eq(x == self._width - 1),
        ]
        with m.If(self.bytes.valid):
            m.d.sync += [
                pixel.color.eq(Cat(self.bytes.payload, Value.cast(pixel.color))),
                color.eq(wrapped(color, 3)),
            ]
        with m.If(whole):
            m.d.sync += [
                pixel.first.eq(0),
                overrun.eq(overrun | ~self.pixels.ready),
                x.eq(Mux(pixel.last, 0, x + 1)),
            ]
            with m.If(pixel.last):
                m.d.sync += [y.eq(y + 1), in_frame.eq(y != self._height - 1)]

        header_ends = self._header_ends(m, in_frame)
        with m.If(~in_frame):
            m.d.sync += [in_frame.eq(header_ends), pixel.first.eq(1), overrun.eq(0)]
            m.d.sync += [color.eq(0), x.eq(0), y.eq(0)]
        with m.If(self.abort):
            m.d.sync += in_frame.eq(0)
        return m
