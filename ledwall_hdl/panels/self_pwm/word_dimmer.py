"""Brightness for chips that make their own pulses: it scales their grey words."""

from collections.abc import Iterable

from amaranth import Const, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed, held
from ...wall.panels.chips import CHIP_BITS
from ..dimmer import add_with_carry

# In binary, b / 255 is b's eight bits repeating for ever. Three rounds are enough for 16 bits.
FACTOR_BITS = 24


def rounding(places: int) -> int:
    """What is added to a product: a half, and a little that makes up for the further rounds."""
    return 1 << FACTOR_BITS - 1 + places | 1 << (16 if places else 15)


class WordLatch(wiring.Component):
    """Takes `words` at `start`, and has them as `out` when it is `done`, within 30 cycles.

    Grey values get `low_zeros` below them. `commands` pass as they are, and must say so until the
    next `start`. This block has no use for `brightness`.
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

    def _put_out(self, m: Module, values: Iterable[Value]) -> None:
        for value, out in zip(values, self.out, strict=True):
            m.d.comb += out.eq(Mux(self.commands, value, value.shift_left(self._low_zeros)))

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        self._put_out(m, [held(m, word, 1, self.start) for word in self.words])
        m.d.comb += self.done.eq(delayed(m, self.start, 1))
        return m


class WordDimmer(WordLatch):
    """The same, with grey values scaled by `brightness` / 255 and rounded to the nearest.

    They come with so many binary `places`. `brightness` is sampled with each command, so a whole
    upload has one.
    """

    def __init__(self, pins: int, low_zeros: int, places: int) -> None:
        self._places = places
        super().__init__(pins, low_zeros)

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        cycles = FACTOR_BITS + self._places
        brightness = held(m, self.brightness, 1, self.start & self.commands)
        # A command is multiplied by 0.111..., moved up by the places that a grey value loses.
        whole = Const(-1 << self._places, cycles)
        factor = Mux(self.commands, whole, brightness.replicate(FACTOR_BITS // 8))
        coming = Signal(range(cycles + 1))  # the place that is added in the next cycle
        busy = Signal()
        bit = held(m, factor.bit_select(coming, 1))
        carry = held(m, Const(rounding(self._places), cycles).bit_select(coming, 1))
        ends = coming == cycles
        m.d.sync += [
            coming.eq(Mux((self.start | busy) & ~ends, coming + 1, 0)),
            busy.eq(self.start | busy & ~ends),
            self.done.eq(ends),
        ]
        products = [Signal(CHIP_BITS, name="product", reset_less=True) for _ in self.words]
        for word, product in zip(self.words, products, strict=True):
            total = add_with_carry(m, product, Mux(bit, held(m, word, 1, self.start), 0), carry)
            m.d.sync += product.eq(Mux(busy, total[1:], 0))
        self._put_out(m, products)
        return m
