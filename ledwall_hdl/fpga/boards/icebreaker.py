"""The top level for the iCEBreaker: serial port in, LED panel PMOD or plain LEDs out."""

from amaranth import ClockDomain, Module
from amaranth.build import Attrs, Pins, Platform, Resource, Subsignal
from amaranth.lib import io, wiring
from amaranth_boards.icebreaker import ICEBreakerPlatform

from ...errors import LedwallError
from ...links import SerialLink
from ...links.ambient import AmbientLight
from ...links.patterns.test_card import CardFirst
from ...links.serial.link import require_serial_link
from ...systems import Hub75Core, wall_core
from ...systems.brightness import lowest
from ...systems.probe import ProbeWall
from ...wall import Plan
from ..families.flows import ICE40
from ..families.ice40 import Ice40Clock, pll_settings
from ..families.ice40_spram import BLOCK_WORDS, SpramStorage
from .top import BoardTop, drive_hub75, drive_i2c, drive_leds

OSCILLATOR_MHZ = 12
PMOD1A, PMOD1B, PMOD2 = range(3)
_LVCMOS = Attrs(IO_STANDARD="SB_LVCMOS")


def _pmod(number: int, *pins: int) -> str:
    return " ".join(f"pmod_{number}:{pin}" for pin in pins)


LED_PINS = " ".join(_pmod(n, 1, 2, 3, 4, 7, 8, 9, 10) for n in (PMOD1A, PMOD1B, PMOD2)).split()

# The LED panel PMOD of icebreaker-fpga/icebreaker-pmod, in a revision that has the E line.
_HUB75 = Resource(
    "hub75",
    0,
    Subsignal("rgb", Pins(_pmod(PMOD1A, 1, 2, 3, 7, 8, 9), dir="o")),
    Subsignal("addr", Pins(_pmod(PMOD1B, 1, 2, 3, 4, 10), dir="o")),
    Subsignal("oe_n", Pins(_pmod(PMOD1B, 7), dir="o")),
    Subsignal("lat", Pins(_pmod(PMOD1B, 8), dir="o")),
    Subsignal("clk", Pins(_pmod(PMOD1B, 9), dir="o")),
    _LVCMOS,
)
# SCL and SDA, where the Pmod standard has them.
_SENSOR = Resource(
    "sensor", 0, Pins(_pmod(PMOD2, 3, 4), dir="io"), Attrs(IO_STANDARD="SB_LVCMOS", PULLUP=1)
)


def _require_fit(plan: Plan) -> None:
    wall = plan.wall
    if plan.screen:
        raise LedwallError(
            'the iCEBreaker has no pairs for [modules] links. Set [board] name to "ulx3s-85f".'
        )
    if wall.network:
        raise LedwallError("the iCEBreaker has no Ethernet. Remove [network], or set [board] name.")
    if wall.layout.parallel > 1:
        raise LedwallError(
            f"the iCEBreaker's panel PMOD has pins for one cable, not {wall.layout.parallel}. "
            "Set [layout] parallel to 1, and chain the panels."
        )
    # A word holds a pixel of each half of the panel, and there are two frames.
    places = 2 * plan.schedule.rows * plan.schedule.timing.columns if plan.schedule else 0
    if places > BLOCK_WORDS:
        raise LedwallError(
            f"the iCEBreaker's memory holds two frames of {BLOCK_WORDS:,} pixels, and the wall "
            f"shifts {places:,}. Shorten [layout] chain, or use smaller panels."
        )
    if wall.matrix and wall.led_count > len(LED_PINS):
        raise LedwallError(
            f"a matrix needs a pin for each of its {wall.led_count:,} LEDs, and the iCEBreaker "
            f"has {len(LED_PINS)}. Reduce [matrix] width or height."
        )
    pll_settings(OSCILLATOR_MHZ, wall.timing.clock_mhz)
    require_serial_link(plan)


class IcebreakerTop(BoardTop):
    """The wall with its clock, test card and serial link. The user button resets it."""

    flow = ICE40
    device = ("--up5k", "--package", "sg48")
    block_rams = 30

    def __init__(self, plan: Plan) -> None:
        _require_fit(plan)
        self._plan = plan
        self.platform = ICEBreakerPlatform()

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        wall = self._plan.wall
        m.domains.sync = domain = ClockDomain()
        pad = platform.request("clk12", dir="-").io
        m.submodules.clock = clock = Ice40Clock(domain, pad, OSCILLATOR_MHZ, wall.timing.clock_mhz)
        m.submodules.button = button = io.Buffer("i", platform.request("button", dir="-"))
        m.d.comb += clock.reset.eq(button.i)

        if wall.board.pattern == "probe":
            core = ProbeWall(self._plan, storage=SpramStorage)
        else:
            core = (
                Hub75Core(self._plan, storage=SpramStorage) if wall.panel else wall_core(self._plan)
            )
            self._feed_card_and_link(m, platform, core)
        m.submodules.wall = core
        if wall.panel:
            platform.add_resources([_HUB75])
            drive_hub75(m, platform.request("hub75", dir="-"), core.hub75, clock.running)
        else:
            names = " ".join(LED_PINS[: len(core.leds)])
            platform.add_resources([Resource("leds", 0, Pins(names, dir="o"), _LVCMOS)])
            drive_leds(m, platform.request("leds", dir="-"), core.leds, clock.running)
        return m

    def _feed_card_and_link(self, m: Module, platform: Platform, core: wiring.Component) -> None:
        wall = self._plan.wall
        m.submodules.rx = rx = io.Buffer("i", platform.request("uart", dir="-").rx)
        m.submodules.link = link = SerialLink(self._plan)
        m.submodules.card = card = CardFirst(wall.width, wall.line_order)
        m.d.comb += link.rx.eq(rx.i)
        wiring.connect(m, link.pixels, card.link)
        wiring.connect(m, card.pixels, core.pixels)
        dimmers = []
        if wall.ambient:
            m.submodules.ambient = ambient = AmbientLight(wall.ambient, self._plan.clock_hz)
            platform.add_resources([_SENSOR])
            pins = platform.request("sensor", dir="-")
            drive_i2c(m, pins[0], pins[1], ambient.i2c)
            dimmers.append(ambient.brightness)
        if wall.panel:
            m.d.comb += core.brightness.eq(lowest(m, link.brightness, *dimmers))
