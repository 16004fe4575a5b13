"""Several sources of pixels on one wall."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.streams import pixel_stream


class PixelMerge(wiring.Component):
    """`pixels` follows whichever of `sources` last began a frame, which is number `owner`.

    The rest of a frame that is interrupted is thrown away, so a source that stops in mid-frame
    never blocks another, and the wall drops the frame as cut short.
    """

    sources: list[stream.Interface]
    pixels: stream.Interface
    owner: Signal

    def __init__(self, count: int) -> None:
        super().__init__(
            {"sources": In(pixel_stream()).array(count), "pixels": Out(pixel_stream())}
            | {"owner": Out(range(count))}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        for number, source in enumerate(self.sources):
            with m.If(self.owner == number):
                wiring.connect(m, wiring.flipped(source), wiring.flipped(self.pixels))
            with m.Elif(source.valid):
                m.d.comb += source.ready.eq(~source.payload.first)
                with m.If(source.payload.first):
                    m.d.sync += self.owner.eq(number)
        return m
