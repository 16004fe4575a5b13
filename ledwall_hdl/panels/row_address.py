"""Puts a row on a panel's address pins, in any of the ways that panels take it."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..blocks.counters import every
from ..wall.panels.addressing import A, Addressing, RowShifter


class RowAddress(wiring.Component):
    """After `change`, `pins` (A to E) select `row`: a cycle later, or when it is shifted in.

    `new_row` is low if the row is selected already. A register that only steps may hold stray
    tokens after reset; `ready` is low while they are shifted out.

    The pins ignore reset. It turns the light off, and the row must not change in that instant.
    """

    change: Signal
    row: Signal
    new_row: Signal
    pins: Signal
    ready: Signal

    def __init__(self, addressing: Addressing, rows: int, quarter_clocks: int) -> None:
        self._addressing, self._rows, self._quarter_clocks = addressing, rows, quarter_clocks
        super().__init__(
            {
                "change": In(1),
                "row": In(range(rows)),
                "new_row": In(1),
                "pins": Out(5),
                "ready": Out(1),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        if self._addressing.shifter:
            m.d.comb += self.pins.eq(self._shifted(m, self._addressing.shifter))
            return m
        idle = 0b1111 * self._addressing.one_low
        pins = Signal(5, init=idle, reset_less=True)
        with m.If(self.change):
            m.d.sync += pins.eq(idle ^ 1 << self.row if idle else self.row)
        m.d.comb += [self.pins.eq(pins), self.ready.eq(1)]
        return m

    def _shifted(self, m: Module, shifter: RowShifter) -> Signal:
        """Data is set in a pulse's first quarter, and A is high in the middle two.

        So the data holds across both edges, whichever of them the chip takes.
        """
        idle = shifter.inverted * (1 << A | 1 << shifter.data)
        pins = Signal(5, init=idle, reset_less=True)
        row = Signal.like(self.row)
        busy = Signal(init=shifter.steps)
        cleared = Signal(init=not shifter.steps)
        # Quarters are counted down, from one before the first pulse to one after the last.
        most = max(self._rows, shifter.pulses(self._rows))
        left = Signal(range(-1, 4 * most + 1), init=4 * self._rows * shifter.steps)
        quarter, pulse, ending = left[:2], left[2:-1], left[-1]

        with m.If(every(m, self._quarter_clocks, busy)):
            m.d.sync += [left.eq(left - 1), busy.eq(~ending), cleared.eq(cleared | ending)]
        with m.If(self.change & self.new_row):
            m.d.sync += [row.eq(self.row), left.eq(4 * shifter.pulses(self._rows)), busy.eq(1)]
        m.d.comb += self.ready.eq(cleared)

        bank_bits = (shifter.bank_rows - 1).bit_length() if shifter.bank_rows else len(row)
        m.d.sync += pins[A].eq(Mux(busy, quarter[0] ^ quarter[1], shifter.inverted))
        with m.If(busy & (quarter == 3) & ~ending):
            token = cleared & (pulse == row[:bank_bits])
            m.d.sync += pins[shifter.data].eq(token ^ shifter.inverted)
        if shifter.enable is not None:
            m.d.sync += pins[shifter.enable].eq(busy)
        if shifter.bank_rows:
            with m.If(~busy):
                m.d.sync += pins[shifter.data].eq(0)
            with m.If(~busy & ~pins[shifter.enable]):
                m.d.sync += pins[3:].eq(row[bank_bits:])
        return pins
