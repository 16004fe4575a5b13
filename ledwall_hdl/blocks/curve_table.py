"""The curve as a ROM."""

from collections.abc import Sequence

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..light.curves import Ints
from .counters import held
from .rom import look_up


class CurveTable(wiring.Component):
    """`level` is `levels[code]` from the cycle after one in which `enable` is high.

    With `registered` it takes three such cycles, and keeps block RAM's delay off the paths
    before and after it. `levels` may be several curves end to end, and `code` is then wider.
    """

    code: Signal
    enable: Signal
    level: Signal

    def __init__(self, levels: Ints, depth: int, *, registered: bool = False) -> None:
        self._levels, self._registered = levels, registered
        super().__init__(
            {"code": In(range(len(levels))), "enable": In(1, init=1), "level": Out(depth)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        code = held(m, self.code, self._registered, self.enable)
        level = look_up(m, "rom", self._levels, code, self.enable)
        m.d.comb += self.level.eq(held(m, level, self._registered, self.enable))
        return m


def levels_in_turn(
    m: Module, table: CurveTable, codes: Sequence[Value], load: Value, turns: int
) -> list[Value]:
    """One table for up to `turns` codes, which come with `load` and are looked up one a cycle.

    All their levels are valid in one cycle, `turns - 1` after the table alone would have answered.
    """
    if turns == 1:
        m.d.comb += table.code.eq(codes[0])
        return [table.level]
    waiting = Signal(len(table.code) * (turns - 1), reset_less=True)
    earlier = Signal(len(table.level) * (turns - 1), reset_less=True)
    queue, levels = Mux(load, Cat(codes), waiting), Cat(earlier, table.level)
    m.d.comb += table.code.eq(queue)
    m.d.sync += [waiting.eq(queue >> len(table.code)), earlier.eq(levels[len(table.level) :])]
    return [levels.word_select(turn, len(table.level)) for turn in range(len(codes))]
