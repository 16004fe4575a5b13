"""The cell of a shift register with an output latch, as in a HUB75 panel's column drivers."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..errors import require_positive
from .clocking import clocked


class ShiftLatchCell(wiring.Component):
    """One LED, one stage of a shift register, and a second bit that holds what is on show.

    `shift` takes `data` in, and from the next cycle it is on `data_out`, for the next cell.
    The cycle after `latch`, that bit is on `led` whenever `enable` is high. There is no row
    line. Of `count` cells, data enters the last and leaves by cell 0.
    """

    data: Signal
    shift: Signal
    latch: Signal
    enable: Signal
    data_out: Signal
    led: Signal

    def __init__(self, *, count: int = 1, edges: bool = False) -> None:
        require_positive(count=count)
        self._edges = edges
        inputs = {"data": In(1), "shift": In(1), "latch": In(1), "enable": In(1, init=1)}
        super().__init__({**inputs, "data_out": Out(1), "led": Out(count)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        passing = Signal.like(self.led)
        shown = Signal.like(self.led)
        with clocked(m, self.shift, self._edges) as domain:
            domain += passing.eq(Cat(passing[1:], self.data))
        with clocked(m, self.latch, self._edges) as domain:
            domain += shown.eq(passing)
        m.d.comb += [self.data_out.eq(passing[0]), self.led.eq(Mux(self.enable, shown, 0))]
        return m
