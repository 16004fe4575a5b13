"""Corrects colours by a matrix, in linear light."""

from amaranth import Module, Mux
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import held
from ...blocks.rom import look_up
from ...blocks.streams import COLOR_FIELDS, RGB
from ...light.color_matrix import DEPTH, FRACTION_BITS, ColorCorrection


class ColorCorrector(wiring.Component):
    """`corrected` is `correction.apply` of `color`, `LATENCY` cycles later."""

    LATENCY = 7

    color: data.View
    corrected: data.View

    def __init__(self, correction: ColorCorrection) -> None:
        self._correction = correction
        super().__init__({"color": In(RGB), "corrected": Out(RGB)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        correction, names = self._correction, COLOR_FIELDS.values()
        curves = (look_up(m, f"{x}_curve", correction.levels, self.color[x]) for x in names)
        levels = [held(m, level) for level in curves]
        for name, weights in zip(names, correction.weights.tolist(), strict=True):
            terms = [held(m, x * weight) for x, weight in zip(levels, weights, strict=True)]
            mixed = held(m, sum(terms) + (1 << FRACTION_BITS - 1)) >> FRACTION_BITS
            clipped = held(m, Mux(mixed < 0, 0, Mux(mixed >> DEPTH, -1, mixed))[:DEPTH])
            code = look_up(m, f"{name}_codes", correction.codes, clipped)
            m.d.sync += self.corrected[name].eq(code)
        return m
