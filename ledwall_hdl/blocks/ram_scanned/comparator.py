"""Makes the bit of a level that a slot shows, by the method of addition."""

from amaranth import Module
from amaranth.build import Platform

from .plane_selector import PlaneSelector


class Comparator(PlaneSelector):
    """In a plane selector's place: `bit` is high if `level` is above the slot that `step` names."""

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.d.comb += self.bit.eq(self.level > self.step.select)
        return m
