"""Corrects colours by a matrix, in linear light."""

from amaranth import Module, Mux, Signal, signed
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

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
        correction, names, levels = self._correction, list(COLOR_FIELDS.values()), []
        for name in names:
            levels.append(level := Signal(DEPTH, name=f"{name}_level"))
            m.d.sync += level.eq(look_up(m, f"{name}_curve", correction.levels, self.color[name]))

        wide = signed(DEPTH + FRACTION_BITS + 4)
        for name, weights in zip(names, correction.weights.tolist(), strict=True):
            terms = [Signal(wide, name=f"{name}_from_{source}") for source in names]
            total = Signal(wide, name=f"{name}_total")
            clipped = Signal(DEPTH, name=f"{name}_clipped")
            mixed = total[FRACTION_BITS:-1]
            m.d.sync += [
                *(
                    term.eq(x * weight)
                    for term, x, weight in zip(terms, levels, weights, strict=True)
                ),
                total.eq(sum(terms) + (1 << FRACTION_BITS - 1)),
                clipped.eq(Mux(total[-1], 0, Mux(mixed[DEPTH:], -1, mixed))),
                self.corrected[name].eq(look_up(m, f"{name}_codes", correction.codes, clipped)),
            ]
        return m
