"""Picks the bit of a level that a step shows: by its plane, or by the method of addition."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out


class PlaneSelector(wiring.Component):
    """`bit` is the plane of `level` that `step` names, in the same cycle: UA 38680's commutator."""

    level: Signal
    step: data.View
    bit: Signal

    def __init__(self, depth: int, step: data.Layout) -> None:
        super().__init__({"level": In(depth), "step": In(step), "bit": Out(1)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.d.comb += self.bit.eq((self.level >> self.step.select)[0] & ~self.step.zeros)
        return m


class Comparator(PlaneSelector):
    """In a plane selector's place: `bit` is high if `level` is above the slot that `step` names."""

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.d.comb += self.bit.eq(self.level > self.step.select)
        return m
