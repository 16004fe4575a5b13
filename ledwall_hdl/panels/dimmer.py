"""Brightness: shortens light pulses, and leaves levels and the schedule as they are."""

from collections.abc import Sequence

import numpy as np
from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..blocks.rom import look_up
from ..light.dimming import DITHER_BITS


class PulseTable(wiring.Component):
    """`ticks` is the length of a pulse, from the cycle after `start` until the next `start`.

    `pulse` is its number in `pulses`, which are (its plane's earlier ticks, its own), and must hold
    while it is needed. `last` says that it ends a refresh. This block has no use for `brightness`.
    """

    brightness: Signal
    start: Signal
    pulse: Signal
    last: Signal
    ticks: Signal

    def __init__(self, pulses: Sequence[tuple[int, int]]) -> None:
        self._earlier, self._ticks = np.array(pulses).T
        super().__init__(
            {
                "brightness": In(8),
                "start": In(1),
                "pulse": In(range(len(pulses))),
                "last": In(1),
                "ticks": Out(range(int(self._ticks.max()) + 1)),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.d.comb += self.ticks.eq(look_up(m, "lengths", self._ticks, self.pulse))
        return m


class Dimmer(PulseTable):
    """The same, scaled by `brightness` / 255, from `clocks` cycles after `start`.

    `pulse` must hold until then, and `brightness` is sampled at a refresh's first `start`.
    Pulses are whole ticks, so none is shorter than the chips allow. The fraction is carried to
    the plane's next piece, and what is left of it is made up over 16 refreshes. Every plane's
    total is rounded down alike, so light never falls as the level rises.
    The scale is cut off after so many binary `places`, which are whole bytes.
    """

    def __init__(self, pulses: Sequence[tuple[int, int]], clocks: int, places: int) -> None:
        self._clocks, self._places = clocks, places
        super().__init__(pulses)

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        places = self._places
        earlier = look_up(m, "earlier", self._earlier, self.pulse)
        length = look_up(m, "lengths", self._ticks, self.pulse)

        # There is time to multiply place by place, but for the shortest of lines.
        at_once = next(x for x in (1, 2, 4, 8, places) if places // x < self._clocks)
        cycles = places // at_once
        done = Signal(range(cycles + 1), init=cycles)
        busy = ~done[-1] if cycles.bit_count() == 1 else done != cycles

        # In binary, b / 255 is b's eight bits repeating for ever, so they go round and round.
        fraction = Signal(8)
        full = Signal()  # 255 / 255 is 0.111..., which needs a carry into every place
        refresh = Signal(DITHER_BITS)
        between_refreshes = Signal(init=1)
        carries = Signal(at_once)

        def carries_in(cycle: Value | int, count: Value, is_full: Value, skip: int = 0) -> Value:
            """Reversing the count of refreshes spreads the longer pulses evenly."""
            dither = count[:DITHER_BITS][::-1] << places - DITHER_BITS >> skip * at_once
            return dither.word_select(cycle, at_once) | is_full.replicate(at_once)

        # The fraction of the product for `earlier` comes out place by place, as the other's carry.
        carried = Signal(len(earlier) * bool(self._earlier.any()))
        products: list[Value] = [carried, self.ticks]
        for place, carry in enumerate(carries):
            for index, factor in enumerate([earlier, length]):
                total = add_with_carry(
                    m, products[index], Mux(fraction[place % 8], factor, 0), carry
                )
                carry, products[index] = total[0], total[1:]

        with m.If(self.start):
            m.d.sync += [done.eq(0), carried.eq(0), self.ticks.eq(0)]
            m.d.sync += [between_refreshes.eq(self.last), carries.eq(carries_in(0, refresh, full))]
            with m.If(between_refreshes):
                m.d.sync += [fraction.eq(self.brightness), full.eq(self.brightness.all())]
                m.d.sync += refresh.eq(refresh + 1)
                m.d.sync += carries.eq(carries_in(0, refresh + 1, self.brightness.all()))
        with m.Elif(busy):
            m.d.sync += [done.eq(done + 1), fraction.eq(fraction.rotate_right(at_once))]
            m.d.sync += [carried.eq(products[0]), self.ticks.eq(products[1])]
            m.d.sync += carries.eq(carries_in(done, refresh, full, skip=1))
        return m


def add_with_carry(m: Module, first: Value, second: Value, carry: Value) -> Signal:
    """In one adder, which synthesis does not find in a sum of three.

    With `carry` on both inputs of its lowest place, an iCE40's router might never finish.
    """
    total = Signal(len(first) + 1)
    m.d.comb += total.eq((Cat(carry, first) + Cat(1, second[: len(first)]))[1:])
    return total
