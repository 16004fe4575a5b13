"""Speaks to column drivers that take commands by the width of LAT."""

from collections.abc import Sequence

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.ram_scanned.scanner import line_strobes
from ..wall.panels.chips import CHIP_BITS, Chip, Command


class ChipCommands(wiring.Component):
    """Passes `line` and `bits` on as `out` and `out_bits` a cycle later, with the chip's commands.

    A step with a `command` has its bits replaced by that register's, and no `transfer`, so it
    lights nothing. `latch` is high with the bits that LAT must overlap. A line of pixels has
    its `transfer` with the bit before those, so that the panel is dark in time.

    `colors` has, for each data pin, the letter of each chip's colour, from the nearest on.
    """

    line: wiring.PureInterface
    bits: Signal
    out: wiring.PureInterface
    out_bits: Signal
    latch: Signal

    def __init__(self, chip: Chip, step: data.Layout, columns: int, colors: Sequence[str]) -> None:
        if columns % CHIP_BITS:
            raise ValueError(f"columns must be a multiple of {CHIP_BITS}, not {columns!r}")
        self._chip, self._columns, self._colors = chip, columns, colors
        super().__init__(
            {
                "line": In(line_strobes(step)),
                "bits": In(len(colors)),
                "out": Out(line_strobes(step)),
                "out_bits": Out(len(colors)),
                "latch": Out(1),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        line, width = self.line, self._chip.latch_width
        left = Signal(range(self._columns), init=self._columns - 1)  # bits after this one
        with m.If(line.shift):
            m.d.sync += left.eq(Mux(line.transfer, left.init, left - 1))
        bit, last_chip = left[:4], left[4:] == 0

        def at_bit(word: int) -> Signal:
            return Const(word, CHIP_BITS).bit_select(bit, 1)

        def at_chip(command: Command, colors: str) -> Value:
            words = [command.for_color(color) for color in colors]
            if len(set(words)) == 1:
                return at_bit(words[0])
            line = sum(word << CHIP_BITS * chip for chip, word in enumerate(words))
            return Const(line, self._columns).bit_select(left, 1)

        m.d.comb += self.out.step.eq(line.step)
        m.d.sync += [self.out.shift.eq(line.shift), self.out.transfer.eq(0)]
        with m.Switch(line.step.command):
            for number, command in enumerate(self._chip.commands, 1):
                with m.Case(number):
                    m.d.sync += [
                        self.out_bits.eq(Cat(at_chip(command, x) for x in self._colors)),
                        self.latch.eq(last_chip & at_bit((1 << command.width) - 1)),
                    ]
            with m.Default():
                m.d.sync += [
                    self.out_bits.eq(self.bits),
                    self.latch.eq(last_chip & at_bit((1 << width) - 1)),
                    self.out.transfer.eq(line.shift & (left == width)),
                ]
        return m
