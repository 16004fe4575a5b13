"""Dims a frame that would draw too much current, before any of it is shown."""

import numpy as np
from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.hdl import ShapeLike
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..blocks.counters import delayed, held
from ..blocks.rom import look_up, look_up_runs
from ..blocks.streams import COLOR_FIELDS, RGB
from ..light.dimming import FULL_BRIGHTNESS
from ..wall.plan.store import StorePlan
from ..wall.plan.tints import Tints


def census(color: ShapeLike, store: StorePlan) -> wiring.Signature:
    """Each pixel of the newest frame, while `valid`. `last` comes with the last, or after it.

    `first` comes with the first, or alone before it. `word` and `lane` are the pixel's place.
    `coming` says that there is more to count. `hold` keeps the store from making its `swap`.
    """
    marks = {name: Out(1) for name in ("valid", "first", "last", "coming", "swap")}
    place = {"word": Out(range(store.words)), "lane": Out(range(store.lanes))}
    return wiring.Signature({"color": Out(color), **place, **marks, "hold": In(1)})


class CurrentLimiter(wiring.Component):
    """Adds up the levels of each frame, and holds it back until its brightness is known.

    That is up to 261 cycles after its last pixel. `brightness` is `asked`, or if that is less,
    `budget` divided by the frame's sum, from when `shown` says that its bits are on their way.
    """

    census: wiring.PureInterface
    shown: Signal
    asked: Signal
    brightness: Signal

    def __init__(self, tints: Tints, store: StorePlan, white_sum: int, budget: int) -> None:
        self._tints, self._store, self._white_sum, self._budget = tints, store, white_sum, budget
        super().__init__(
            {"census": In(census(RGB, store)), "shown": In(1), "asked": In(8), "brightness": Out(8)}
        )

    def _pixel_sum(self, m: Module) -> tuple[Value, int]:
        """The sum of a pixel's three levels, and the cycles that it takes."""
        pixel, tints = self.census, self._tints
        paged = len(tints.curves) > 1  # it takes a cycle to find the panel's white balance
        by_word = np.tile(tints.balances, self._store.rows)
        by_word = np.pad(by_word, ((0, 0), (0, (1 << len(pixel.word)) - self._store.words)), "edge")
        page = look_up_runs(m, "balances", by_word.ravel(), Cat(pixel.word, pixel.lane[1:]))
        levels = []
        for color, field in enumerate(COLOR_FIELDS.values()):
            code = Cat(held(m, pixel.color[field], paged), page)
            # The ROMs are slow, so their levels are held for a cycle before they are added.
            levels.append(held(m, look_up(m, field, tints.curves[:, color].ravel(), code)))
        return held(m, sum(levels)), 3 + paged

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        pixel = self.census
        pixel_sum, stages = self._pixel_sum(m)
        starts = delayed(m, pixel.first, stages)
        total = Signal(range(self._white_sum + 1))
        with m.If(delayed(m, pixel.valid, stages)):
            m.d.sync += total.eq(Mux(starts, pixel_sum, total + pixel_sum))
        with m.Elif(starts):
            m.d.sync += total.eq(0)

        ending = Signal(stages + 1)  # the frame's last pixel, on its way into the total
        dividing = Signal()
        divisor = held(m, total, 1, ending[-1])
        left = Signal(range(-self._white_sum, self._budget + 1), reset_less=True)
        quotient = Signal(range(-1, FULL_BRIGHTNESS + 1), reset_less=True)
        m.d.sync += [ending.eq(Cat(pixel.last, ending)), left.eq(left - divisor)]
        m.d.sync += pixel.hold.eq(pixel.coming | pixel.last | ending.any() | dividing)
        with m.If(ending[-1]):
            m.d.sync += [left.eq(self._budget), quotient.eq(-1), dividing.eq(1)]
        with m.Elif(left[-1] | (quotient == FULL_BRIGHTNESS)):
            m.d.sync += dividing.eq(0)
        with m.Elif(dividing):
            m.d.sync += quotient.eq(quotient + 1)

        limit, upcoming = Signal(8), held(m, quotient[:8], 1, pixel.swap)
        with m.If(self.shown):
            m.d.sync += limit.eq(upcoming)
        m.d.sync += self.brightness.eq(Mux(self.asked < limit, self.asked, limit))
        return m
