"""The top levels for the ULX3S: a modular screen's adapter, and one of its modules."""

from amaranth import Cat, ClockDomain, Module, Signal, Value
from amaranth.build import Attrs, Clock, DiffPairs, Pins, Platform, Resource, Subsignal
from amaranth.lib import io
from amaranth_boards import ulx3s

from ...errors import LedwallError
from ...systems import ScreenAdapter, ScreenModule
from ...wall import Plan
from ...wall.link_format import CLOCK_BITS, WIRES
from ..families.ecp5 import Ecp5Clock, pll_settings
from ..families.flows import ECP5
from .top import BoardTop, drive_hub75, drive_i2c, drive_leds

OSCILLATOR_MHZ = 25
# The platform, nextpnr's name for the part, and its block RAMs.
BOARDS = {
    "ulx3s-12f": (ulx3s.ULX3S_12F_Platform, "--12k", 32),
    "ulx3s-25f": (ulx3s.ULX3S_25F_Platform, "--25k", 56),
    "ulx3s-45f": (ulx3s.ULX3S_45F_Platform, "--45k", 108),
    "ulx3s-85f": (ulx3s.ULX3S_85F_Platform, "--85k", 208),
}

# By GP/GN number, the clock and then lanes 0 to 2. Only 8 to 21 are true pairs, and of them
# only 12 reaches the clock network directly.
LINK_IN = 12, 9, 10, 11
LINKS_OUT = (21, 20, 19, 18), (17, 16, 15, 14), (8, 9, 10, 11)
SINGLE_PINS = [f"{number}{side}" for number in (*range(8), *range(22, 28)) for side in "+-"]
I2C_PINS = "13+", "13-"

_GPIO = "gpio", 0
_LVCMOS = Attrs(IO_TYPE="LVCMOS33")
_LVDS_IN = Attrs(IO_TYPE="LVDS", DIFFRESISTOR="100")
# The FPGA's own LVDS driver needs a bank at 2.5 V, and these have 3.3 V.
_PAIR_OUT = Attrs(IO_TYPE="LVCMOS33D", DRIVE="8", SLEWRATE="FAST")


def _pins(names: list[str] | tuple[str, ...], direction: str) -> Pins:
    return Pins(" ".join(names), dir=direction, conn=_GPIO)


def _pairs(numbers: tuple[int, ...], direction: str) -> DiffPairs:
    positive, negative = (" ".join(f"{n}{side}" for n in numbers) for side in "+-")
    return DiffPairs(positive, negative, dir=direction, conn=_GPIO)


def _require_fit(plan: Plan) -> None:
    if plan.screen is None:
        raise LedwallError("the ULX3S is built as a screen's adapter or module. Add [modules].")
    plan.screen.require_workable()
    wall, links = plan.screen.wall, len(plan.screen.modules.link_columns)
    pll_settings(OSCILLATOR_MHZ, wall.timing.clock_mhz)
    if wall.board.role == "adapter":
        if wall.video.input == "tmds":
            raise LedwallError(
                'the ULX3S cannot receive TMDS. Set [video] input to "rgb", and use a DVI receiver.'
            )
        if links > len(LINKS_OUT):
            raise LedwallError(
                f"the ULX3S has pairs for {len(LINKS_OUT)} links, not {links}. "
                f"Set [modules] links to {len(LINKS_OUT)}."
            )
    elif (pins := 8 + 6 * wall.layout.parallel if wall.panel else plan.wall.led_count) > len(
        SINGLE_PINS
    ):
        raise LedwallError(
            f"the module needs {pins:,} pins, and the ULX3S has {len(SINGLE_PINS)} beside its "
            f"links. Reduce {'[layout] parallel' if wall.panel else '[matrix] width or height'}."
        )


class Ulx3sTop(BoardTop):
    """The adapter or the module, by the wall file's role. The first fire button resets it."""

    flow = ECP5

    def __init__(self, plan: Plan) -> None:
        _require_fit(plan)
        assert plan.screen is not None
        self._plan, self._screen = plan, plan.screen
        platform, part, self.block_rams = BOARDS[plan.wall.board.name]
        self.platform, self.device = platform(), (part, "--package", "CABGA381", "--speed", "6")

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        m.domains.sync = domain = ClockDomain()
        m.domains.late = late = ClockDomain(reset_less=True)
        m.submodules.oscillator = oscillator = io.Buffer("i", platform.request("clk25", dir="-"))
        m.submodules.button = button = io.Buffer("i", platform.request("button_fire", 0, dir="-"))
        m.submodules.clock = clock = Ecp5Clock(
            domain, oscillator.i, OSCILLATOR_MHZ, self._plan.wall.timing.clock_mhz
        )
        m.d.comb += [clock.reset.eq(button.i), late.clk.eq(clock.late)]
        if self._screen.wall.board.role == "adapter":
            self._adapter(m, platform)
        else:
            self._module(m, platform, clock.running)
        return m

    def _send(self, m: Module, platform: Platform, number: int, bits: Value) -> None:
        """A link's clock is sent late, so that its edges are in the middle of the bits."""
        clock, *lanes = LINKS_OUT[number]
        signals = (
            Subsignal("clk", _pairs((clock,), "o")),
            Subsignal("lanes", _pairs(tuple(lanes), "o")),
        )
        platform.add_resources([Resource("link_out", number, *signals, _PAIR_OUT)])
        ports = platform.request("link_out", number, dir="-")
        m.submodules[f"clock_{number}"] = clk = io.DDRBuffer("o", ports.clk, o_domain="late")
        m.submodules[f"lanes_{number}"] = data = io.DDRBuffer("o", ports.lanes)
        m.d.comb += [clk.o[0].eq(1), clk.o[1].eq(0)]
        m.d.sync += [data.o[edge].eq(bits[edge::CLOCK_BITS]) for edge in range(CLOCK_BITS)]

    def _adapter(self, m: Module, platform: Platform) -> None:
        m.submodules.adapter = adapter = ScreenAdapter(self._plan)
        pixel_clock = Clock(self._screen.mode.pixel_mhz * 1e6)
        signals = (
            Subsignal("clk", _pins(SINGLE_PINS[:1], "i"), pixel_clock),
            Subsignal("data", _pins(SINGLE_PINS[1:], "i")),
        )
        platform.add_resources([Resource("video", 0, *signals, _LVCMOS)])
        ports, video = platform.request("video", dir="-"), adapter.video
        m.domains.pixel = pixel = ClockDomain(reset_less=True)
        m.submodules.pin_video_clock = clk = io.Buffer("i", ports.clk)
        m.submodules.pin_video = data = io.FFBuffer("i", ports.data, i_domain="pixel")
        m.d.comb += [pixel.clk.eq(clk.i), adapter.video_clock.eq(clk.i)]
        m.d.comb += Cat(video.de, video.hsync, video.vsync, video.rgb).eq(data.i)
        for number in range(len(adapter.links) // WIRES):
            self._send(m, platform, number, adapter.links.word_select(number, WIRES))
        if self._screen.wall.ambient:
            pulled_up = Attrs(IO_TYPE="LVCMOS33", PULLMODE="UP")
            platform.add_resources([Resource("sensor", 0, _pins(I2C_PINS, "io"), pulled_up)])
            pins = platform.request("sensor", dir="-")
            drive_i2c(m, pins[0], pins[1], adapter.i2c)

    def _module(self, m: Module, platform: Platform, running: Signal) -> None:
        m.submodules.module = module = ScreenModule(self._plan)
        signals = (
            Subsignal("clk", _pairs(LINK_IN[:1], "i"), Clock(self._plan.clock_hz)),
            Subsignal("lanes", _pairs(LINK_IN[1:], "i")),
        )
        platform.add_resources([Resource("link_in", 0, *signals, _LVDS_IN)])
        ports = platform.request("link_in", dir="-")
        m.domains.received = received = ClockDomain(reset_less=True)
        m.submodules.pin_link_clock = clk = io.Buffer("i", ports.clk)
        m.submodules.pin_link = data = io.DDRBuffer("i", ports.lanes, i_domain="received")
        m.d.comb += [received.clk.eq(clk.i), module.link_clock.eq(clk.i)]
        m.d.comb += [
            module.link_in[edge::CLOCK_BITS].eq(data.i[edge]) for edge in range(CLOCK_BITS)
        ]
        self._send(m, platform, 0, module.link_out)

        if not self._plan.wall.panel:
            platform.add_resources(
                [Resource("leds", 0, _pins(SINGLE_PINS[: len(module.leds)], "o"), _LVCMOS)]
            )
            drive_leds(m, platform.request("leds", dir="-"), module.leds, running)
            return
        free, hub75 = iter(SINGLE_PINS), []
        for name in ("clk", "lat", "oe_n", "addr", "rgb"):
            hub75.append(
                Subsignal(name, _pins([next(free) for _ in getattr(module.hub75, name)], "o"))
            )
        platform.add_resources([Resource("hub75", 0, *hub75, _LVCMOS)])
        drive_hub75(m, platform.request("hub75", dir="-"), module.hub75, running)
