"""The top level for the iCEBreaker: serial port in, LED panel PMOD or plain LEDs out."""

from amaranth import Module
from amaranth.build import Attrs, Platform
from amaranth.lib import io
from amaranth_boards.icebreaker import ICEBreakerPlatform

from ...light.dimming import FULL_BRIGHTNESS
from ...systems.ported import PortedWall
from ...systems.probe import ProbeWall
from ...wall import Plan
from ...wall.boards.pins import ICEBREAKER_I2C
from ...wall.plan.fit import as_built
from ..families.ice40 import ICE40, Ice40Clock
from ..families.ice40_spram import SpramStorage
from .top import BoardTop


class IcebreakerTop(BoardTop):
    """The wall with its clock, test card and serial link. The user button resets it."""

    flow = ICE40
    standard = Attrs(IO_STANDARD="SB_LVCMOS")

    def __init__(self, plan: Plan) -> None:
        super().__init__(as_built(plan))
        self.platform = ICEBreakerPlatform()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        clock = self.add_clock(m, Ice40Clock, "clk12", "button")
        if self.wall.board.pattern == "probe":
            m.submodules.wall = probe = ProbeWall(self.plan, storage=SpramStorage)
            self.drive_wall(m, probe, clock.running)
            return m
        m.submodules.wall = wall = PortedWall(self.plan, storage=SpramStorage, test_card=True)
        self.drive_wall(m, wall, clock.running)
        m.submodules.rx = rx = io.Buffer("i", platform.request("uart", dir="-").rx)
        m.d.comb += wall.uart_rx.eq(rx.i)
        if self.wall.panel:  # the link's brightness may be above the wall file's
            m.d.comb += wall.brightness.eq(FULL_BRIGHTNESS)
        if self.wall.ambient:
            self.drive_i2c(m, wall.i2c, ICEBREAKER_I2C, Attrs(PULLUP=1))
        return m
