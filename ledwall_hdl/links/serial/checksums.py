"""The three check bytes that end a frame in HyperHDR's Awa format."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import held

_LETTER_A, _IN_ITS_PLACE = 0x41, 0xAA  # so that the last check byte cannot begin a header


class AwaChecksums(wiring.Component):
    """Sums each `byte` that comes with `add`, and compares those that come with `check`.

    The sums are modulo 255: of the bytes, of that running sum, and of each byte XOR its position.
    `earlier` must be the same byte two cycles later, and strobes three cycles apart. The cycle
    after a `check`, `wrong` is high if that byte was, and `right` if it was the third and right.
    """

    clear: Signal
    byte: Signal
    earlier: Signal
    add: Signal
    check: Signal
    wrong: Signal
    right: Signal

    def __init__(self) -> None:
        super().__init__(
            {"clear": In(1), "byte": In(8), "earlier": In(8), "add": In(1), "check": In(1)}
            | {"wrong": Out(1), "right": Out(1)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        # To be small, the sums circle through one adder. It adds one too many, which makes its
        # carry say that a sum has reached 255; if none comes, the next stage takes the one off.
        head, middle = Signal(8, reset_less=True), Signal(8, reset_less=True)
        added = Signal(9, reset_less=True)
        position = Signal(8, reset_less=True)
        later = Signal(2)  # one-hot: the second and the third sum's turn
        checked = Signal(2, reset_less=True)
        m.d.sync += later.eq(Cat(self.add, later))
        term = Mux(later[0], added[:8], Mux(later[1], self.earlier ^ position, self.byte))
        one = ~later[0] | added[8]
        with m.If(self.clear):
            m.d.sync += [Cat(head, middle, position, checked).eq(0), added.eq(1 << 8)]
        with m.Elif(self.add | later.any() | self.check):
            m.d.sync += [
                added.eq((Cat(1, head) + Cat(one, term)) >> 1),
                middle.eq(added[:8] + (~added[8]).replicate(8)),
                head.eq(middle),
                position.eq(position + later[1]),
                checked.eq(Cat(self.check, checked)),
            ]

        escaped = checked[1] & (head == _LETTER_A) & (self.byte == _IN_ITS_PLACE)
        agrees, third = held(m, (self.byte == head) | escaped), held(m, checked[1])
        compared = Signal()
        m.d.sync += compared.eq(self.check)
        m.d.comb += [self.wrong.eq(compared & ~agrees), self.right.eq(compared & agrees & third)]
        return m
