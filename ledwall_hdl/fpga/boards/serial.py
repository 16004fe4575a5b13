"""The top level for any board that takes its pictures from a serial port, or from its flash."""

from amaranth import Cat, Module
from amaranth.build import Pins, Platform
from amaranth.lib import io, wiring

from ...light.dimming import FULL_BRIGHTNESS
from ...links.serial.queue import BlockQueue, PixelQueue
from ...systems.ported import PortedWall
from ...systems.probe import ProbeWall
from ...wall import Plan
from ...wall.plan.board.fit import as_built
from ...wall.plan.links import has_long_queue
from ..families.ice40_spram import SpramQueue
from .top import BoardTop


class SerialTop(BoardTop):
    """The wall shows the test card, or if it `plays`, the flash's film, until pixels come."""

    def __init__(self, plan: Plan, *, plays: bool = False) -> None:
        super().__init__(as_built(plan))
        self._plays = plays

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        clock = self.add_clock(m)
        if self.wall.board.pattern == "probe":
            m.submodules.wall = probe = ProbeWall(self.plan, storage=self.storage)
            self.drive_wall(m, probe, clock.running)
            return m
        queue: type[PixelQueue] = SpramQueue if has_long_queue(self.plan) else BlockQueue
        m.submodules.wall = wall = PortedWall(
            self.plan, storage=self.storage, queue=queue, first="film" if self._plays else "card"
        )
        self.drive_wall(m, wall, clock.running)
        m.d.comb += wall.uart_rx.eq(self.read_input(m, "rx", absent=1))
        if self.wall.has_brightness:  # the link's brightness may be above the wall file's
            m.d.comb += wall.brightness.eq(FULL_BRIGHTNESS)
        if self.wall.ambient:
            self.drive_i2c(m, wall.i2c)
        if self._plays:
            self._connect_flash(m, wall.flash)
        return m

    def _connect_flash(self, m: Module, bus: wiring.PureInterface) -> None:
        assert self.board.flash is not None
        select, clock, sent, received, *held_high = self.board.flash.pins
        self.drive_pins(m, "flash", [select, clock, sent], Cat(bus.cs_n, bus.sck, bus.copi))
        used = {pin for pins in self.wiring.values() for pin in pins}
        self.drive_pins(m, "flash_high", [pin for pin in held_high if pin not in used], -1)
        port = self.request("flash_data", Pins(received, dir="i"), self.standard)
        m.submodules.pin_flash_data = data = io.Buffer("i", port)
        m.d.comb += bus.cipo.eq(data.i)
