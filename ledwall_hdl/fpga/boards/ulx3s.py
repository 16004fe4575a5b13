"""The top levels for the ULX3S: a modular screen's adapter, and one of its modules."""

from amaranth import Cat, ClockDomain, Module, Signal, Value
from amaranth.build import Attrs, Clock, DiffPairs, Pins, Platform, Subsignal
from amaranth.lib import io

from ...systems import ScreenAdapter, ScreenModule
from ...wall import Plan
from ...wall.boards.pins import ULX3S_LINK_IN, ULX3S_LINKS_OUT, ULX3S_SINGLE_PINS
from ...wall.link_format import CLOCK_BITS, WIRES
from ...wall.plan import workable_screen
from ..families.ecp5 import ddr_input
from .top import BoardTop

# For the input, frames and errors of `status`, and then for a core that runs.
_STATUS_LEDS = 1, 2, 0, 3
_LVDS_IN = Attrs(IO_TYPE="LVDS", DIFFRESISTOR="100")
# The FPGA's own LVDS driver needs a bank at 2.5 V, and these have 3.3 V.
_PAIR_OUT = Attrs(IO_TYPE="LVCMOS33D", DRIVE="8", SLEWRATE="FAST")


def _link(numbers: tuple[int, ...], direction: str, *rate: Clock) -> list[Subsignal]:
    def pairs(numbers: tuple[int, ...]) -> DiffPairs:
        positive, negative = (" ".join(f"{n}{side}" for n in numbers) for side in "+-")
        return DiffPairs(positive, negative, dir=direction, conn=("gpio", 0))

    return [Subsignal("clk", pairs(numbers[:1]), *rate), Subsignal("lanes", pairs(numbers[1:]))]


class Ulx3sTop(BoardTop):
    """The adapter or the module, by the wall file's role. The first fire button resets it."""

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        self._screen = workable_screen(plan)

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        m.domains.late = late = ClockDomain(reset_less=True)
        clock = self.add_clock(m)
        m.d.comb += late.clk.eq(clock.late)
        if self._screen.wall.board.role == "adapter":
            status = self._adapter(m)
        else:
            status = self._module(m, clock.running)
        for number, lit in zip(_STATUS_LEDS, Cat(status, clock.running), strict=True):
            led = io.Buffer("o", platform.request("led", number, dir="-"))
            m.submodules[f"led_{number}"] = led
            m.d.comb += led.o.eq(lit)
        return m

    def _send(self, m: Module, number: int, bits: Value) -> None:
        """A link's clock is sent late, so that its edges are in the middle of the bits."""
        signals = _link(ULX3S_LINKS_OUT[number], "o")
        ports = self.request("link_out", *signals, _PAIR_OUT, number=number)
        m.submodules[f"clock_{number}"] = clk = io.DDRBuffer("o", ports.clk, o_domain="late")
        m.submodules[f"lanes_{number}"] = data = io.DDRBuffer("o", ports.lanes)
        m.d.comb += [clk.o[0].eq(1), clk.o[1].eq(0)]
        m.d.sync += [data.o[edge].eq(bits[edge::CLOCK_BITS]) for edge in range(CLOCK_BITS)]

    def _adapter(self, m: Module) -> Signal:
        m.submodules.adapter = adapter = ScreenAdapter(self.plan, on_board=True)
        rate = Clock(self._screen.mode.pixel_mhz * 1e6)
        signals = (
            Subsignal("clk", Pins(ULX3S_SINGLE_PINS[0], dir="i"), rate),
            Subsignal("data", Pins(" ".join(ULX3S_SINGLE_PINS[1:]), dir="i")),
        )
        ports, video = self.request("video", *signals, self.standard), adapter.video
        m.domains.pixel = pixel = ClockDomain(reset_less=True)
        m.submodules.pin_video_clock = clk = io.Buffer("i", ports.clk)
        falling = self._screen.wall.video.clock_edge == "falling"
        registers = io.DDRBuffer if falling else io.FFBuffer
        m.submodules.pin_video = data = registers("i", ports.data, i_domain="pixel")
        m.d.comb += [pixel.clk.eq(clk.i), adapter.video_clock.eq(clk.i)]
        m.d.comb += Cat(video.de, video.hsync, video.vsync, video.rgb).eq(
            data.i[1] if falling else data.i
        )
        for number in range(len(adapter.links) // WIRES):
            self._send(m, number, adapter.links.word_select(number, WIRES))
        if self._screen.wall.ambient:
            self.drive_i2c(m, adapter.i2c)
        return adapter.status

    def _module(self, m: Module, running: Signal) -> Signal:
        m.submodules.module = module = ScreenModule(self.plan, on_board=True)
        signals = _link(ULX3S_LINK_IN, "i", Clock(self.plan.clock_hz))
        ports = self.request("link_in", *signals, _LVDS_IN)
        m.domains.received = received = ClockDomain(reset_less=True)
        m.submodules.pin_link_clock = clk = io.Buffer("i", ports.clk)
        m.submodules.pin_link = data = io.Buffer("i", ports.lanes)
        m.d.comb += [received.clk.eq(clk.i), module.link_clock.eq(clk.i)]
        for edge, bits in enumerate(ddr_input(m, "link", data.i, "received")):
            m.d.comb += module.link_in[edge::CLOCK_BITS].eq(bits)
        self._send(m, 0, module.link_out)
        self.drive_wall(m, module, running)
        return module.status
