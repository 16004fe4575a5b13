"""A design with such a memory on its pins."""

from amaranth import Cat, Module
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import held
from ...blocks.ports import expose
from ..models.breach import forbid
from ..trace import Trace
from .chip import SdramChip
from .rules import RULES

PAD_CLOCKS = 5  # about what an ECP5's pads add to a read, there and back


def wire_up(m: Module, pins: wiring.PureInterface, chip: SdramChip) -> None:
    """All but the data that is read."""
    inputs = (name for name, member in chip.signature.members.items() if member.flow == In)
    m.d.comb += [getattr(chip, name).eq(getattr(pins, name)) for name in inputs]


class WithSdram(wiring.Component):
    """`design`, with `chip` on its port `sdram`. Its `sdram_breaches` are the chip's."""

    def __init__(self, design: wiring.Component, chip: SdramChip) -> None:
        self._design, self._chip = design, chip
        members = {name: x for name, x in design.signature.members.items() if name != "sdram"}
        super().__init__(members | {"sdram_breaches": Out(len(RULES))})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.design, m.submodules.chip = design, chip = self._design, self._chip
        expose(m, self, design, *self.signature.members)
        wire_up(m, design.sdram, chip)
        word = held(m, chip.word, PAD_CLOCKS)
        m.d.comb += design.sdram.data_in.eq(Cat(~word, word))  # only one edge finds it steady
        m.d.comb += self.sdram_breaches.eq(chip.breaches)
        return m


def check_sdram(trace: Trace) -> None:
    """Raise `ProtocolBreach` at the first rule that the pins broke."""
    rules, clocks = trace.changes("sdram_breaches")
    if len(rules):
        first = clocks.argmin()
        forbid(clocks[first : first + 1] - 1, f"at the SDRAM, {RULES[rules[first]]}")
