"""The core with no more than no2hub75 has: SPI input, whole planes, no dimmer and no test card."""

from amaranth import Cat, Module, Signal
from amaranth.build import Pins
from amaranth.lib import io, wiring
from amaranth.lib.wiring import In, Out

from ledwall_hdl.blocks.counters import held, wrapped
from ledwall_hdl.fpga.boards.top import BoardTop
from ledwall_hdl.fpga.families.ice40_spram import SpramStorage
from ledwall_hdl.panels.hub75_driver import hub75_pins
from ledwall_hdl.systems import Hub75Core


class SpiWall(wiring.Component):
    """`spi` is clock, data and select, which is low for a frame of 24-bit pixels in mode 0."""

    def __init__(self, plan, **options):
        self._width, self._core = plan.wall.width, Hub75Core(plan, dimmer=False, **options)
        super().__init__({"spi": In(3, init=0b100), "hub75": Out(hub75_pins(1))})

    def elaborate(self, platform):
        m = Module()
        m.submodules.core = core = self._core
        wiring.connect(m, core.hub75, wiring.flipped(self.hub75))
        (clock, data, idle), pixels = held(m, self.spi, 2), core.pixels
        bit, x, pixel = Signal(range(24)), Signal(range(self._width)), pixels.payload
        m.d.comb += pixel.last.eq(x == self._width - 1)
        with m.If(pixels.valid & pixels.ready):
            m.d.sync += [pixels.valid.eq(0), pixel.first.eq(0), x.eq(wrapped(x, self._width))]
        with m.If(held(m, clock & ~held(m, clock))):
            m.d.sync += [pixel.color.eq(Cat(data, pixel.color)), bit.eq(wrapped(bit, 24))]
            m.d.sync += pixels.valid.eq(bit == 23)
        with m.If(idle):
            m.d.sync += [bit.eq(0), x.eq(0), pixel.first.eq(1)]
        return m


class BareTop(BoardTop):
    def elaborate(self, platform):
        m = Module()
        clock = self.add_clock(m)
        m.submodules.wall = wall = SpiWall(self.plan, storage=SpramStorage)
        self.drive_wall(m, wall, clock.running)
        pins = self.request("spi", Pins("1 2 3", dir="i", conn=("pmod", 2)), self.standard)
        m.submodules.spi = spi = io.Buffer("i", pins)
        m.d.comb += wall.spi.eq(spi.i)
        return m
