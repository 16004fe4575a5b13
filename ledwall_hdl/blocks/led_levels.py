"""From a pixel's RGB codes to a level for each of its LEDs."""

from amaranth import Module, Value
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ..light.curves import Ints
from ..light.pixels import LUMA_WEIGHTS, PixelGroup
from .counters import delayed, held
from .curve_table import CurveTable
from .streams import COLOR_FIELDS, pixel_stream


class LedLevels(wiring.Component):
    """Passes `pixels` through the curve, and on as `levels` a cycle later; a mono pixel, three.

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
        moving, is_mono = self.pixels.ready, self._group.name == "mono"
        stages = 1 + 2 * is_mono
        with m.If(moving):
            valid = delayed(m, self.pixels.valid, stages)
        m.d.comb += self.levels.valid.eq(valid)
        m.d.comb += [out[x].eq(held(m, pixel[x], stages, moving)) for x in ("first", "last")]

        codes = {color: pixel.color[field] for color, field in COLOR_FIELDS.items()}
        if is_mono:
            weighted = zip(codes.values(), LUMA_WEIGHTS, strict=True)
            luma = sum((held(m, code * weight, 1, moving) for code, weight in weighted), start=128)
            codes = {"w": held(m, Value.cast(luma)[8:16], 1, moving)}
        for led, color in enumerate(self._group.colors):
            table = CurveTable(self._group.share(led, self._curve), self._depth)
            m.submodules[f"curve_{led}"] = table
            m.d.comb += [
                table.code.eq(codes[color]),
                table.enable.eq(moving),
                out.color[led].eq(table.level),
            ]
        return m
