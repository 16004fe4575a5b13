"""The curve as a ROM."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..light.curves import Ints
from .rom import look_up


class CurveTable(wiring.Component):
    """`level` is `levels[code]` from the cycle after one in which `enable` is high."""

    LATENCY = 1

    code: Signal
    enable: Signal
    level: Signal

    def __init__(self, levels: Ints, depth: int) -> None:
        self._levels = levels
        super().__init__({"code": In(8), "enable": In(1, init=1), "level": Out(depth)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.d.comb += self.level.eq(look_up(m, "rom", self._levels, self.code, self.enable))
        return m
