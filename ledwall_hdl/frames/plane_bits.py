"""From the codes that a store holds to the bits that a panel's scan shifts."""

from itertools import product

import numpy as np
from amaranth import Array, Cat, Const, Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.counters import held
from ..blocks.curve_table import CurveTable, levels_in_turn
from ..blocks.ram_scanned.plane_selector import PlaneSelector
from ..blocks.rom import look_up_runs
from ..blocks.streams import COLOR_FIELDS, RGB
from ..wall import Plan
from ..wall.plan.clocks import shift_clocks

MAX_TURNS = 4  # lanes to a curve table; each adds a cycle to the pipeline


class PlaneBits(wiring.Component):
    """`latency` cycles after `load`, `bits` has the plane that `step` then names of all `colors`.

    `load` comes once a shift period at most, and `column` a cycle before it. Each lane has three
    bits, in the colour order and with the white balance of the panel that has that column.
    """

    colors: data.View
    column: Signal
    load: Signal
    step: data.View
    bits: Signal

    def __init__(self, plan: Plan, step: data.Layout, *, fast: bool) -> None:
        wall, self._tints = plan.wall, plan.tints
        cables, columns = self._tints.balances.shape
        # A table for each of 48 pins, or of several pages, would be most of the core. So lanes
        # then share them, as far as they can.
        shares = cables > 1 or len(self._tints.curves) > 1
        self._turns = min(shift_clocks(wall.timing), MAX_TURNS, 2 * cables) if shares else 1
        self._depth, self._fast, self.latency = wall.picture.depth, fast, 2 * fast + self._turns
        super().__init__(
            {"colors": In(data.ArrayLayout(RGB, 2 * cables)), "column": In(range(columns))}
            | {"load": In(1), "step": In(step), "bits": Out(6 * cables)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        lanes, turns = range(len(self.colors)), self._turns
        bits: dict[tuple[int, int], Value] = {}
        for number, (first, color) in enumerate(product(lanes[::turns], range(3))):
            sharing = lanes[first : first + turns]
            for lane, level in zip(sharing, self._levels(m, number, sharing, color), strict=True):
                selector = PlaneSelector(self._depth, self.step.shape())
                m.submodules[f"selector_{3 * lane + color}"] = selector
                m.d.comb += [selector.level.eq(level), selector.step.eq(self.step)]
                bits[lane, color] = selector.bit
        for pin, (lane, within) in enumerate(product(lanes, range(3))):
            colors = self._tints.colors[lane // 2, :, within]
            bit = bits[lane, colors[0]]
            if np.ptp(colors):
                chosen = look_up_runs(m, f"color_{pin}", colors, self.column)
                bit = Array(bits[lane, x] for x in range(3))[held(m, chosen, self.latency)]
            m.d.comb += self.bits[pin].eq(bit)
        return m

    def _levels(self, m: Module, number: int, lanes: range, color: int) -> list[Value]:
        """From one table, which has a page for each curve that these lanes have of this colour."""
        balances = self._tints.balances[[lane // 2 for lane in lanes]]
        used, balances = np.unique(balances, return_inverse=True)
        curves, pages = np.unique(self._tints.curves[used, color], axis=0, return_inverse=True)
        table = CurveTable(curves.ravel(), self._depth, registered=self._fast)
        m.submodules[f"curve_{number}"] = table
        codes = []
        for lane, pages_by_column in zip(lanes, pages.ravel()[balances], strict=True):
            page = look_up_runs(m, f"page_{lane}_{color}", pages_by_column, self.column)
            code = self.colors[lane][COLOR_FIELDS["rgb"[color]]]
            codes.append(Cat(code, page, Const(0, len(table.code) - len(code) - len(page))))
        return levels_in_turn(m, table, codes, self.load, self._turns)
