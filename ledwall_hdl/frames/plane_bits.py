"""From the codes that a store holds to the bits that a panel's scan shifts."""

from amaranth import Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data
from amaranth.lib.wiring import In, Out

from ..blocks.ram_scanned.plane_selector import PlaneSelector
from ..wall import Plan
from .lane_levels import LaneLevels


class PlaneBits(LaneLevels):
    """`bits` has the plane of each pin's level that `step` then names."""

    step: data.View
    bits: Signal

    def __init__(self, plan: Plan, step: data.Layout, *, fast: bool) -> None:
        members = {"step": In(step), "bits": Out(6 * plan.wall.cabling.cables)}
        super().__init__(plan, plan.tints, plan.wall.picture.depth, members, fast=fast)

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        bits: dict[tuple[int, int], Value] = {}
        for lane, color, level in self._each_level(m):
            selector = PlaneSelector(self._depth, self.step.shape())
            m.submodules[f"selector_{3 * lane + color}"] = selector
            m.d.comb += [selector.level.eq(level), selector.step.eq(self.step)]
            bits[lane, color] = selector.bit
        for pin, bit in enumerate(self._each_pin(m, bits)):
            m.d.comb += self.bits[pin].eq(bit)
        return m
