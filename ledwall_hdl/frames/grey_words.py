"""From the codes that a store holds to the words that self-PWM chips are sent."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import data
from amaranth.lib.wiring import In, Out

from ..wall.panels.chips import CHIP_BITS
from ..wall.plan.self_pwm.light import SelfPwmPlan
from .lane_levels import LaneLevels


class GreyWords(LaneLevels):
    """`words` has each pin's grey value, with so many binary `places`.

    While they are `replaced`, each pin has the one of `others` that is for its colour.
    """

    replaced: Signal
    others: data.View
    words: data.View

    def __init__(self, plan: SelfPwmPlan, places: int, *, fast: bool) -> None:
        others, words = (data.ArrayLayout(CHIP_BITS, x) for x in (3, 6 * plan.wall.cabling.cables))
        members = {"replaced": In(1), "others": In(others), "words": Out(words)}
        super().__init__(plan, plan.greys(places), plan.tuning.depth + places, members, fast=fast)

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        words = {
            (lane, color): Mux(self.replaced, self.others[color], level)
            for lane, color, level in self._each_level(m)
        }
        for pin, word in enumerate(self._each_pin(m, words)):
            m.d.comb += self.words[pin].eq(word)
        return m
