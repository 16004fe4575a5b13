"""The memory itself, at its pins."""

from amaranth import Array, Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from .rules import RULES, Commands, Part, SdramRules, command_members

ROWS, COLUMN_BITS = 2048, 8


class SdramChip(wiring.Component):
    """A 32-bit part with its select and byte masks tied low. It holds rubbish until it is written.

    `word` is on the data lines while it is `driving`. Only the first `rows` of each bank exist.
    """

    data_out: Signal
    word: Signal
    driving: Signal
    breaches: Signal

    def __init__(self, part: Part, clock_ns: float, rows: int = ROWS) -> None:
        self._part, self._rules, self._rows = part, SdramRules(part, clock_ns), rows
        super().__init__(
            command_members(part)
            | {"data_out": In(32), "word": Out(32), "driving": Out(1), "breaches": Out(len(RULES))}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m, banks = Module(), self._part.banks
        m.submodules.rules = rules = self._rules
        m.d.comb += [getattr(rules, x).eq(getattr(self, x)) for x in command_members(self._part)]
        m.d.comb += [rules.driving.eq(self.driving), self.breaches.eq(rules.breaches)]

        given = Commands(self.ras_n, self.cas_n, self.we_n)
        rows, slow = Array(Signal(11, name="row") for _ in range(banks)), Signal()
        with m.If(given.activate):
            m.d.sync += rows[self.bank].eq(self.address)
        with m.If(given.mode):
            m.d.sync += slow.eq(self.address[4:7] == 3)
        place = Cat(self.address[:COLUMN_BITS], self.bank, rows[self.bank])
        exists, rubbish = rows[self.bank] < self._rows, ((place + 1) * 0x9E3779B1)[:32]
        depth = self._rows * banks << COLUMN_BITS
        m.submodules.sdram_cells = cells = Memory(shape=32, depth=depth, init=[])
        read, write = cells.read_port(domain="comb"), cells.write_port()
        m.d.comb += [port.addr.eq(Mux(exists, place, 0)) for port in (read, write)]
        m.d.comb += [write.data.eq(self.data_out ^ rubbish), write.en.eq(given.write & exists)]

        coming: list[Value] = [Cat(read.data ^ rubbish, given.read)]
        for _ in range(3):
            coming.append(Signal(33, name="coming"))
            m.d.sync += coming[-1].eq(coming[-2])
        m.d.comb += Cat(self.word, self.driving).eq(Mux(slow, coming[3], coming[2]))
        return m
