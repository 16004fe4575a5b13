"""Brightness for chips that make their own pulses: it scales their grey words."""

from amaranth import Const, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed, held
from ...light.dimming import FULL_BRIGHTNESS
from ...wall.panels.chips import CHIP_BITS
from ..dimmer import add_with_carry

# In binary, b / 255 is b's eight bits repeating for ever. Three rounds are enough for 16 bits, if
# a little more than a half is added to make up for the rest.
PLACES = 24
ROUNDING = 1 << 23 | 1 << 15


class WordLatch(wiring.Component):
    """Takes `words` at `start`, and has them as `out` when it is `done`, within 26 cycles.

    This block has no use for `brightness`, and for whether the words are `commands`.
    """

    brightness: Signal
    start: Signal
    commands: Signal
    words: data.View
    done: Signal
    out: data.View

    def __init__(self, pins: int, low_zeros: int) -> None:
        self._low_zeros, words = low_zeros, data.ArrayLayout(CHIP_BITS, pins)
        inputs = {"brightness": In(8), "start": In(1), "commands": In(1), "words": In(words)}
        super().__init__({**inputs, "done": Out(1), "out": Out(words)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.d.comb += self.out.eq(held(m, self.words, 1, self.start))
        m.d.comb += self.done.eq(delayed(m, self.start, 1))
        return m


class WordDimmer(WordLatch):
    """The same, with grey words scaled by `brightness` / 255 and rounded to the nearest.

    Their `low_zeros` lowest bits are then cleared. Commands pass as they are. `brightness` is
    sampled with those, so a whole upload has one. `commands` must hold until the next `start`.
    """

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        brightness = held(m, self.brightness, 1, self.start & self.commands)
        fraction = Signal(8)
        place = Signal(range(PLACES))
        busy = Signal()
        carry = Signal()
        ends = place == PLACES - 1
        m.d.sync += [
            fraction.eq(fraction.rotate_right(1)),
            place.eq(Mux(busy & ~ends, place + 1, 0)),
            carry.eq(Const(ROUNDING >> 1, PLACES).bit_select(place, 1)),
            busy.eq(self.start | busy & ~ends),
            self.done.eq(ends),
        ]
        with m.If(self.start):
            m.d.sync += fraction.eq(Mux(self.commands, FULL_BRIGHTNESS, brightness))
        kept = Mux(self.commands, -1, -1 << self._low_zeros)
        for word, out in zip(self.words, self.out, strict=True):
            factor, product = held(m, word, 1, self.start), Signal(CHIP_BITS, reset_less=True)
            total = add_with_carry(m, product, Mux(fraction[0], factor, 0), carry)
            m.d.sync += product.eq(Mux(busy, total[1:], 0))
            m.d.comb += out.eq(product & kept)
        return m
