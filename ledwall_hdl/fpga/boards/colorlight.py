"""The top level for the Colorlight 5A-75B: Ethernet in, eight HUB75 ports out."""

from dataclasses import replace

from amaranth import Cat, ClockDomain, ClockSignal, Instance, Module, Signal, Value
from amaranth.build import Attrs, Clock, Pins, PinsN, Platform, Resource, Subsignal
from amaranth.lib import io, wiring
from amaranth.vendor import LatticeECP5Platform

from ...errors import LedwallError
from ...systems import NetworkWall
from ...systems.probe import ProbeWall
from ...wall import Plan
from ...wall.boards.colorlight import BARE_BALL, OSCILLATOR, PINOUTS
from ...wall.network import LINE_HZ
from ..families.ecp5 import Ecp5Clock, pll_settings
from ..families.flows import ECP5
from .top import BoardTop, drive_hub75

OSCILLATOR_MHZ = 25
DELAY_STEP_NS = 0.025
MAX_PIXELS = 16_384
BLOCK_WORDS = 2048  # of one byte
FRAME_BLOCKS = 51  # of 56: the network needs four, and one is spare

_LVCMOS = Attrs(IO_TYPE="LVCMOS33")
# The frame takes nearly all block RAM, so every ROM is made of logic.
_ROMS_IN_LOGIC = 'proc; memory_collect; setattr -set rom_style "logic" t:$mem_v2 r:WR_PORTS=0 %i'
# Yosys lets all paths grow as slow as a module's slowest, so those at 125 MHz stay apart.
_LINE_APART = "setattr -mod -set keep_hierarchy 1 " + " ".join(
    f"*.link.{name}" for name in ("receiver", "filter", "sender", "store.queue")
)
_BEFORE_SYNTHESIS = {"script_after_read": f"{_ROMS_IN_LOGIC}; {_LINE_APART}"}


def _platform(plan: Plan) -> Platform:
    """Our own, as amaranth-boards has no revision 8, and its revision 7 demands a programmer.

    The PHYs' reset is left alone: on revision 8 a PHY makes the FPGA's clock.
    """
    pins, cables = PINOUTS[plan.wall.board.name], plan.wall.layout.parallel
    (tx_clock, *tx), (rx_clock, *rx) = pins.tx.split(), pins.rx.split()
    shared = [
        Subsignal(name, Pins(getattr(pins, name), dir="o"))
        for name in ("addr", "clk", "lat", "oe_n")
    ]
    unused = " ".join(pins.ports[cables:])

    class Colorlight(LatticeECP5Platform):
        device, package, speed = "LFE5U-25F", "BG256", "6"
        connectors = ()
        resources = (
            Resource("clk25", 0, Pins(OSCILLATOR, dir="i"), Clock(OSCILLATOR_MHZ * 1e6), _LVCMOS),
            Resource(
                "button", 0, PinsN(pins.button, dir="i"), Attrs(IO_TYPE="LVCMOS33", PULLMODE="UP")
            ),
            Resource(
                "hub75",
                0,
                Subsignal("rgb", Pins(" ".join(pins.ports[:cables]), dir="o")),
                *shared,
                _LVCMOS,
            ),
            Resource(
                "rgmii",
                0,
                Subsignal("tx_clock", Pins(tx_clock, dir="o")),
                Subsignal("tx", Pins(" ".join(tx), dir="o")),
                Subsignal("rx_clock", Pins(rx_clock, dir="i"), Clock(LINE_HZ)),
                Subsignal("rx", Pins(" ".join(rx), dir="i")),
                _LVCMOS,
            ),
            *([Resource("unused", 0, Pins(unused, dir="o"), _LVCMOS)] if unused else []),
        )

    return Colorlight()


def _require_fit(plan: Plan) -> None:
    wall = plan.wall
    if wall.network is None or plan.schedule is None:
        raise LedwallError(
            "the Colorlight card drives a [panel] from Ethernet. Add [network], with its address."
        )
    words, lanes = plan.schedule.timing.columns * plan.schedule.rows, 2 * wall.layout.parallel
    limit = FRAME_BLOCKS // (3 * lanes) * BLOCK_WORDS // 2 * lanes
    if words * lanes > limit:
        raise LedwallError(
            f"on {lanes // 2} ports the card's memory holds two frames of {limit:,} pixels, and "
            f"the wall shifts {words * lanes:,}. It holds {MAX_PIXELS:,} on 1, 2, 4 or 8 ports; "
            "for more, use several cards."
        )
    pll_settings(OSCILLATOR_MHZ, wall.timing.clock_mhz)


def _delayed(m: Module, name: str, value: Value, nanoseconds: float) -> Signal:
    late = Signal(name=name)
    steps = round(nanoseconds / DELAY_STEP_NS)
    m.submodules[name] = Instance(
        "DELAYG", p_DEL_MODE="USER_DEFINED", p_DEL_VALUE=steps, i_A=value, o_Z=late
    )
    return late


class ColorlightTop(BoardTop):
    """The network wall on the first Ethernet socket. The card's button resets it."""

    flow = replace(ECP5, synthesis={**ECP5.synthesis, **_BEFORE_SYNTHESIS})
    device = ("--25k", "--package", "CABGA256", "--speed", "6")
    block_rams = 56

    def __init__(self, plan: Plan) -> None:
        _require_fit(plan)
        self._plan, self.platform = plan, _platform(plan)

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        m.domains.sync = domain = ClockDomain()
        m.submodules.oscillator = oscillator = io.Buffer("i", platform.request("clk25", dir="-"))
        m.submodules.button = button = io.Buffer("i", platform.request("button", dir="-"))
        m.submodules.clock = clock = Ecp5Clock(
            domain, oscillator.i, OSCILLATOR_MHZ, self._plan.wall.timing.clock_mhz
        )
        if self._plan.wall.board.pattern == "probe":
            m.submodules.wall = wall = ProbeWall(self._plan)
        else:
            m.submodules.wall = wall = NetworkWall(self._plan)
            self._connect_phy(m, platform, wall)
        m.d.comb += clock.reset.eq(button.i)
        balls = " ".join(PINOUTS[self._plan.wall.board.name].ports).split()[: len(wall.hub75.rgb)]
        bare = balls.index(BARE_BALL) if BARE_BALL in balls else None
        drive_hub75(m, platform.request("hub75", dir="-"), wall.hub75, clock.running, bare)
        if ("unused", 0) in platform.resources:  # the buffers behind them must not float
            m.submodules.pin_unused = io.Buffer("o", platform.request("unused", dir="-"))
        return m

    def _connect_phy(self, m: Module, platform: Platform, wall: NetworkWall) -> None:
        """Frames are sent on the clock on which they are received."""
        network, ports = self._plan.wall.network, platform.request("rgmii", dir="-")
        assert network is not None
        m.domains.phy = phy = ClockDomain(reset_less=True)
        m.submodules.pin_rx_clock = rx_clock = io.Buffer("i", ports.rx_clock)
        m.submodules.pin_rx = rx = io.Buffer("i", ports.rx)
        m.submodules.pin_tx = tx = io.DDRBuffer("o", ports.tx, o_domain="phy")
        m.submodules.pin_tx_clock = tx_clock = io.Buffer("o", ports.tx_clock)
        m.d.comb += [phy.clk.eq(rx_clock.i), wall.rx_clock.eq(rx_clock.i)]

        def halves(lines: wiring.PureInterface) -> list[Value]:
            return [Cat(lines.control[edge], lines.data.word_select(edge, 4)) for edge in range(2)]

        m.d.comb += [tx.o[edge].eq(half) for edge, half in enumerate(halves(wall.tx))]
        rising, falling = halves(wall.rx)
        common = {"i_SCLK": ClockSignal("phy"), "i_RST": 0}
        for bit, pin in enumerate(rx.i):
            late = _delayed(m, f"rx_late_{bit}", pin, network.rx_delay_ns)
            m.submodules[f"rx_{bit}"] = Instance(
                "IDDRX1F", **common, i_D=late, o_Q0=rising[bit], o_Q1=falling[bit]
            )
        edges = Signal()
        m.submodules.tx_edges = Instance("ODDRX1F", **common, i_D0=1, i_D1=0, o_Q=edges)
        m.d.comb += tx_clock.o.eq(_delayed(m, "tx_clock_late", edges, network.tx_delay_ns))
