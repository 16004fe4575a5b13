"""From a pixel's RGB codes to a level for each of its LEDs."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ..light.curves import Ints
from ..light.pixels import LUMA_WEIGHTS, PixelGroup
from .curve_table import CurveTable
from .streams import COLOR_FIELDS, pixel_stream


class LedLevels(wiring.Component):
    """Passes `pixels` through the curve, and on as `levels` a cycle later.

    A matrix stores levels and not codes, so its curve comes before its memory.
    """

    pixels: stream.Interface
    levels: stream.Interface

    def __init__(self, group: PixelGroup, curve: Ints, depth: int) -> None:
        self._group, self._curve, self._depth = group, curve, depth
        levels = data.ArrayLayout(depth, len(group.colors))
        super().__init__({"pixels": In(pixel_stream()), "levels": Out(pixel_stream(levels))})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        pixel, out = self.pixels.payload, self.levels.payload
        m.d.comb += self.pixels.ready.eq(~self.levels.valid | self.levels.ready)
        with m.If(self.pixels.ready):
            m.d.sync += [
                self.levels.valid.eq(self.pixels.valid),
                out.first.eq(pixel.first),
                out.last.eq(pixel.last),
            ]

        codes = {color: pixel.color[field] for color, field in COLOR_FIELDS.items()}
        if self._group.name == "mono":
            luma = Signal(16)
            weighted = zip(codes.values(), LUMA_WEIGHTS, strict=True)
            m.d.comb += luma.eq(sum((code * weight for code, weight in weighted), start=128))
            codes = {"w": luma[8:]}
        for led, color in enumerate(self._group.colors):
            table = CurveTable(self._group.share(led, self._curve), self._depth)
            m.submodules[f"curve_{led}"] = table
            m.d.comb += [
                table.code.eq(codes[color]),
                table.enable.eq(self.pixels.ready),
                out.color[led].eq(table.level),
            ]
        return m
