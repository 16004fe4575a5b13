"""From the codes that a store holds to each LED's level, and to the pin that takes it."""

from collections.abc import Iterator, Mapping
from itertools import product

import numpy as np
from amaranth import Array, Cat, Const, Module, Signal, Value
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In

from ..blocks.counters import held
from ..blocks.curve_table import CurveTable, levels_in_turn
from ..blocks.rom import look_up_runs
from ..blocks.streams import COLOR_FIELDS, RGB
from ..wall import Plan
from ..wall.plan.store import plain_store
from ..wall.plan.tints import Tints

MAX_TURNS = 4  # lanes to a curve table; each adds a cycle to the pipeline


class LaneLevels(wiring.Component):
    """The base of blocks that have something for each pin, `latency` cycles after `load`.

    `load` comes with `colors`, once for each read of the scan, and `column` a cycle before it. Each
    lane has three pins, in the colour order and with the white balance of that column's panel.
    """

    colors: data.View
    column: Signal
    load: Signal

    def __init__(
        self, plan: Plan, tints: Tints, depth: int, members: dict[str, wiring.Member], *, fast: bool
    ) -> None:
        self._tints, store = tints, plain_store(plan)
        # A table for each of 48 pins, or of several pages, would be most of the core. So lanes
        # then share them, as far as they can.
        shares = store.lanes > 2 or len(self._tints.curves) > 1
        self._turns = min(store.read_clocks, MAX_TURNS, store.lanes) if shares else 1
        self._depth, self._fast = depth, fast
        self.latency = 2 * fast + self._turns
        super().__init__(
            {"colors": In(data.ArrayLayout(RGB, store.lanes)), "column": In(range(store.columns))}
            | {"load": In(1), **members}
        )

    def _each_level(self, m: Module) -> Iterator[tuple[int, int, Value]]:
        """(lane, colour, level)."""
        lanes, turns = range(len(self.colors)), self._turns
        for number, (first, color) in enumerate(product(lanes[::turns], range(3))):
            sharing = lanes[first : first + turns]
            for lane, level in zip(sharing, self._levels(m, number, sharing, color), strict=True):
                yield lane, color, level

    def _each_pin(self, m: Module, values: Mapping[tuple[int, int], Value]) -> Iterator[Value]:
        """Values that are given by (lane, colour), in the order of the pins."""
        for pin, (lane, within) in enumerate(product(range(len(self.colors)), range(3))):
            colors = self._tints.colors[lane // 2, :, within]
            value = values[lane, colors[0]]
            if np.ptp(colors):
                chosen = look_up_runs(m, f"color_{pin}", colors, self.column)
                value = Array(values[lane, x] for x in range(3))[held(m, chosen, self.latency)]
            yield value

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
