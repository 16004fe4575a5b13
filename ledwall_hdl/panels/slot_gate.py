"""The output enable of one-bit cells outside the FPGA."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..blocks.counters import delayed, every
from ..light.dimming import fraction_bits
from ..wall.plan.sweep import Sweep
from .dimmer import Dimmer


class SlotGate(wiring.Component):
    """From the cycle after `begins`, `oe_n` is low for `brightness` / 255 of the slot's pulse.

    That pulse is the whole slot, except in the slots of the short planes, which come first after
    one that is the `last` of a refresh. All slots are dimmed alike, so it does not matter when in
    a slot a cell is written. The first slot after reset is dark, as is any that begins while
    `enable` is low.
    """

    brightness: Signal
    begins: Signal
    last: Signal
    enable: Signal
    oe_n: Signal

    def __init__(self, sweep: Sweep) -> None:
        self._sweep = sweep
        inputs = {"brightness": In(8), "begins": In(1), "last": In(1), "enable": In(1, init=1)}
        super().__init__({**inputs, "oe_n": Out(1, init=1)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        sweep, lengths = self._sweep, self._sweep.pulse_ticks
        m.submodules.dimmer = dimmer = Dimmer(
            [(0, ticks) for ticks in lengths], sweep.slot - 1, fraction_bits(lengths[-1])
        )
        m.d.comb += dimmer.brightness.eq(self.brightness)
        m.d.comb += dimmer.start.eq(delayed(m, self.begins, 1))  # on the next slot's pulse

        left = Signal.like(dimmer.ticks)
        tick_ends = every(m, sweep.tick, ~self.begins)
        with m.If(self.begins):
            following = dimmer.pulse + (dimmer.pulse != sweep.short_planes)
            m.d.sync += [dimmer.pulse.eq(Mux(self.last, 0, following)), dimmer.last.eq(self.last)]
            m.d.sync += [left.eq(dimmer.ticks), self.oe_n.eq(~(self.enable & dimmer.ticks.any()))]
        with m.Elif(tick_ends):
            m.d.sync += [left.eq(left - 1), self.oe_n.eq(self.oe_n | (left == 1))]
        return m
