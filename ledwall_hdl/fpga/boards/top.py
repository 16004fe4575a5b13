"""What the build flow needs of a board's top level, and the pins that all of them drive."""

from typing import Any

from amaranth import Cat, Elaboratable, Module, Signal
from amaranth.build import Attrs, Pins, Platform, Resource, Subsignal
from amaranth.lib import io, wiring

from ...wall import Plan
from ..families.clock import BoardClock
from ..families.flow import Flow

CORE_CLOCK = "clk"


def outputs(names: str) -> Pins:
    return Pins(names, dir="o")


class BoardTop(Elaboratable):
    """A wall that fits its board, with the board's clock and pins."""

    flow: Flow
    platform: Platform
    standard: Attrs  # of a plain pin

    def __init__(self, plan: Plan) -> None:
        self.plan, self.wall, self.board = plan, plan.wall, plan.wall.board.kind

    def request(self, name: str, *parts: Any, number: int = 0) -> Any:
        """Add a resource that the platform lacks, and give its ports."""
        self.platform.add_resources([Resource(name, number, *parts)])
        return self.platform.request(name, number, dir="-")

    def add_clock(self, m: Module, kind: type[BoardClock], source: str, button: str) -> BoardClock:
        """The core's clock from the oscillator `source`, and a button that resets it."""
        m.submodules.clock = clock = kind(m, self.platform.request(source, dir="-"), self.wall)
        m.submodules.button = pin = io.Buffer("i", self.platform.request(button, dir="-"))
        m.d.comb += clock.reset.eq(pin.i)
        return clock

    def drive_wall(self, m: Module, wall: wiring.Component, running: Signal) -> None:
        """Put `hub75` or `leds` on the board's pins, and keep them dark unless `running`."""
        if self.wall.panel:
            self._drive_hub75(m, wall.hub75, running)
            return
        names = " ".join(self.board.led_pins[: len(wall.leds)])
        port = self.request("leds", outputs(names), self.standard)
        m.submodules.pin_leds = pins = io.Buffer("o", port)
        lit = Signal.like(wall.leds)
        m.d.sync += lit.eq(wall.leds)
        m.d.comb += pins.o.eq(lit & running.replicate(len(lit)))

    def _drive_hub75(self, m: Module, pins: wiring.PureInterface, running: Signal) -> None:
        connector = self.board.hub75.with_e_on(self.wall.board.e_pin)
        if connector != self.board.hub75:  # such a panel has ground where E would be
            usual = self.request(
                "usual_e", outputs(self.board.hub75.addr.split()[-1]), self.standard
            )
            m.submodules.pin_usual_e = io.Buffer("o", usual)
        rgb = " ".join(connector.cables[: self.wall.cabling.cables]).split()
        names = {x: getattr(connector, x) for x in ("addr", "clk", "lat", "oe_n")}
        signals = [Subsignal(x, outputs(y)) for x, y in ({"rgb": " ".join(rgb)} | names).items()]
        ports = self.request("hub75", *signals, self.standard)
        wires = {x: (getattr(ports, x), getattr(pins, x)) for x in ("rgb", "addr", "lat", "clk")}
        if connector.bare in rgb:  # it gets its register in the fabric
            bare = rgb.index(connector.bare)
            m.submodules.pin_bare = bare_pin = io.Buffer("o", ports.rgb[bare])
            m.d.sync += bare_pin.o.eq(pins.rgb[bare])
            others = ports.rgb[:bare] + ports.rgb[bare + 1 :]
            wires["rgb"] = others, Cat(pins.rgb[:bare], pins.rgb[bare + 1 :])
        for name, (port, value) in wires.items():
            m.submodules[f"pin_{name}"] = pin = io.FFBuffer("o", port)
            m.d.comb += pin.o.eq(value)
        # A pad's register powers up low, which is lit, and holds if the clock stops. So OE's
        # register is in the fabric, with a gate after it.
        lit = Signal()
        m.submodules.pin_oe_n = oe_n = io.Buffer("o", ports.oe_n)
        m.d.sync += lit.eq(~pins.oe_n)
        m.d.comb += oe_n.o.eq(~(lit & running))

    def drive_i2c(self, m: Module, pins: wiring.PureInterface, names: str, pull_up: Attrs) -> None:
        ports = self.request("sensor", Pins(names, dir="io"), self.standard, pull_up)
        m.submodules.pin_scl = clock = io.Buffer("o", ports[0])
        m.submodules.pin_sda = data = io.Buffer("io", ports[1])
        m.d.comb += [clock.o.eq(0), clock.oe.eq(pins.scl_low), pins.sda.eq(data.i)]
        m.d.comb += [data.o.eq(0), data.oe.eq(pins.sda_low)]
