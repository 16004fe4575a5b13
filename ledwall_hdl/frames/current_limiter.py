"""Dims a frame that would draw too much current, before any of it is shown."""

from collections.abc import Mapping

from amaranth import Cat, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.hdl import ShapeLike
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..blocks.counters import delayed, held
from ..blocks.rom import look_up
from ..blocks.streams import COLOR_FIELDS, RGB
from ..light.curves import Ints
from ..light.dimming import FULL_BRIGHTNESS


def census(color: ShapeLike) -> wiring.Signature:
    """Each pixel of the newest frame, while `valid`. `last` comes with the last, or after it.

    `coming` says that there is more to count. `hold` keeps the store from making its `swap`.
    """
    marks = {name: Out(1) for name in ("valid", "first", "last", "coming", "swap")}
    return wiring.Signature({"color": Out(color), **marks, "hold": In(1)})


class CurrentLimiter(wiring.Component):
    """Adds up the levels of each frame, and holds it back until its brightness is known.

    That is up to 260 cycles after its last pixel. `brightness` is `asked`, or if that is less,
    `budget` divided by the frame's sum, from when `shown` says that its bits are on their way.
    """

    census: wiring.PureInterface
    shown: Signal
    asked: Signal
    brightness: Signal

    def __init__(self, levels: Mapping[str, Ints], white_sum: int, budget: int) -> None:
        self._levels, self._white_sum, self._budget = levels, white_sum, budget
        super().__init__(
            {"census": In(census(RGB)), "shown": In(1), "asked": In(8), "brightness": Out(8)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        pixel = self.census
        # The ROMs are slow, so their levels are held for a cycle before they are added.
        levels = [
            held(m, look_up(m, f"curve_{color}", table, pixel.color[COLOR_FIELDS[color]]))
            for color, table in self._levels.items()
        ]
        pixel_sum, starts = held(m, sum(levels)), delayed(m, pixel.first, 3)
        total = Signal(range(self._white_sum + 1))
        with m.If(delayed(m, pixel.valid, 3)):
            m.d.sync += total.eq(Mux(starts, pixel_sum, total + pixel_sum))

        ending = Signal(4)  # the frame's last pixel, on its way into the total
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
