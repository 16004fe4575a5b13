"""From the codes that a store holds to the bits that a panel's scan shifts."""

from itertools import chain, product

from amaranth import Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.curve_table import CurveTable, levels_in_turn
from ..blocks.ram_scanned.plane_selector import PlaneSelector
from ..blocks.streams import COLOR_FIELDS, RGB
from ..wall import Plan
from ..wall.plan.clocks import shift_clocks

MAX_TURNS = 4  # lanes to a curve table; each adds a cycle to the pipeline


class PlaneBits(wiring.Component):
    """`latency` cycles after `load`, `bits` has the plane that `step` then names of all `colors`.

    Each lane has three bits, in the panel's colour order. `load` comes once a shift period at most.
    """

    colors: data.View
    load: Signal
    step: data.View
    bits: Signal

    def __init__(self, plan: Plan, step: data.Layout, *, fast: bool) -> None:
        wall, lanes = plan.wall, 2 * plan.wall.layout.parallel
        assert wall.panel is not None
        self._curves = {color: plan.color_levels[color] for color in wall.panel.color_order}
        # A table for each of 48 pins would be most of the core, so lanes share them if they can.
        self._turns = min(shift_clocks(wall.timing), MAX_TURNS) if lanes > 2 else 1
        self._depth, self._fast, self.latency = wall.picture.depth, fast, 2 * fast + self._turns
        colors = In(data.ArrayLayout(RGB, lanes))
        super().__init__(
            {"colors": colors, "load": In(1), "step": In(step), "bits": Out(3 * lanes)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        lanes, turns = list(self.colors), self._turns
        levels: dict[str, list[Value]] = {color: [] for color in self._curves}
        for number, (first, color) in enumerate(product(range(0, len(lanes), turns), levels)):
            table = CurveTable(self._curves[color], self._depth, registered=self._fast)
            m.submodules[f"curve_{number}"] = table
            codes = [lane[COLOR_FIELDS[color]] for lane in lanes[first : first + turns]]
            levels[color] += levels_in_turn(m, table, codes, self.load, turns)
        for pin, level in enumerate(chain(*zip(*levels.values(), strict=True))):
            selector = PlaneSelector(self._depth, self.step.shape())
            m.submodules[f"selector_{pin}"] = selector
            m.d.comb += [selector.level.eq(level), selector.step.eq(self.step)]
            m.d.comb += self.bits[pin].eq(selector.bit)
        return m
