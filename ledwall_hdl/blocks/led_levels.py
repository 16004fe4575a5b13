"""From a pixel's RGB codes to a level for each of its LEDs."""

from collections.abc import Iterable
from functools import reduce
from operator import add

from amaranth import Const, Module, Value
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ..light.curves import Ints
from ..light.pixels import LUMA_STAGES, LUMA_WEIGHTS, PixelGroup
from .counters import delayed, held
from .curve_table import CurveTable
from .streams import COLOR_FIELDS, pixel_stream


def _luma(m: Module, codes: Iterable[Value], moving: Value) -> Value:
    """The weights' bits make twelve terms. An iCE40 has time to add three in a cycle."""
    weighted = zip(codes, LUMA_WEIGHTS, strict=True)
    terms = [code.shift_left(n) for code, x in weighted for n in range(8) if x >> n & 1]
    terms.append(Const(128))
    for _ in range(LUMA_STAGES):
        sums = (reduce(add, terms[n : n + 3]) for n in range(0, len(terms), 3))
        terms = [held(m, total[:16], 1, moving) for total in sums]
    (luma,) = terms
    return luma[8:]


class LedLevels(wiring.Component):
    """Passes `pixels` through the curve, and on as `levels` a cycle later; a mono pixel, four.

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
        stages = 1 + LUMA_STAGES * is_mono
        with m.If(moving):
            valid = delayed(m, self.pixels.valid, stages)
        m.d.comb += self.levels.valid.eq(valid)
        m.d.comb += [out[x].eq(held(m, pixel[x], stages, moving)) for x in ("first", "last")]

        codes = {color: pixel.color[field] for color, field in COLOR_FIELDS.items()}
        if is_mono:
            codes = {"w": _luma(m, codes.values(), moving)}
        for led, color in enumerate(self._group.colors):
            table = CurveTable(self._group.share(led, self._curve), self._depth)
            m.submodules[f"curve_{led}"] = table
            m.d.comb += [
                table.code.eq(codes[color]),
                table.enable.eq(moving),
                out.color[led].eq(table.level),
            ]
        return m
