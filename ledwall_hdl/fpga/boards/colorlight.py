"""The top level for the Colorlight 5A-75B: Ethernet in, eight HUB75 ports out."""

from dataclasses import replace

from amaranth import Cat, ClockDomain, ClockSignal, Instance, Module, Signal, Value
from amaranth.build import Attrs, Clock, Pins, PinsN, Platform, Resource, Subsignal
from amaranth.lib import io, wiring
from amaranth.vendor import LatticeECP5Platform

from ...systems import NetworkWall
from ...systems.probe import ProbeWall
from ...wall import Plan
from ...wall.boards.pins import COLORLIGHT_V7, COLORLIGHT_V8
from ...wall.network import LINE_HZ
from ..families.ecp5 import ECP5, Ecp5Clock, ddr_input, delayed_pin
from ..families.flow import NO_COLLISIONS
from .top import BoardTop, outputs

_LVCMOS = Attrs(IO_TYPE="LVCMOS33")
# The frames take nearly all block RAM, so the ROMs and the ring's queue are made of logic.
_IN_LOGIC = (
    'proc; memory_collect; setattr -set rom_style "logic" t:$mem_v2 r:WR_PORTS=0 %i; '
    'setattr -set ram_style "distributed" *.ring.queue/storage'
)
_NO_COLLISIONS = f"{NO_COLLISIONS} *.responder/request *.storage/t:$mem_v2"
# Yosys lets all paths grow as slow as a module's slowest, so those at 125 MHz stay apart.
_LINE_APART = "setattr -mod -set keep_hierarchy 1 " + " ".join(
    f"*.link.{name}" for name in ("receiver", "filter", "sender", "ring.crossing")
)
_BEFORE_SYNTHESIS = {"script_after_read": f"{_IN_LOGIC}; {_NO_COLLISIONS}; {_LINE_APART}"}


class _Platform(LatticeECP5Platform):
    """Our own, as amaranth-boards has no revision 8, and its revision 7 demands a programmer.

    The PHYs' reset is left alone: on revision 8 a PHY makes the FPGA's clock.
    """

    device, package, speed = "LFE5U-25F", "BG256", "6"
    connectors = resources = ()


class ColorlightTop(BoardTop):
    """The network wall on the first Ethernet socket. The card's button resets it."""

    flow = replace(ECP5, synthesis={**ECP5.synthesis, **_BEFORE_SYNTHESIS})
    standard = _LVCMOS

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        self._pins = pins = COLORLIGHT_V7 if self.wall.board.name.endswith("v7") else COLORLIGHT_V8
        self.platform, rate = _Platform(), Clock(self.board.oscillator_mhz * 1e6)
        self.platform.add_resources(
            [
                Resource("clk25", 0, Pins(pins.oscillator, dir="i"), rate, _LVCMOS),
                Resource("button", 0, PinsN(pins.button, dir="i"), _LVCMOS, Attrs(PULLMODE="UP")),
            ]
        )

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        clock = self.add_clock(m, Ecp5Clock, "clk25", "button")
        if self.wall.board.pattern == "probe":
            m.submodules.wall = wall = ProbeWall(self.plan)
        else:
            m.submodules.wall = wall = NetworkWall(self.plan)
            self._connect_phy(m, wall)
        self.drive_wall(m, wall, clock.running)
        # The buffers behind the other ports must not float.
        if unused := " ".join(self.board.hub75.cables[self.wall.cabling.cables :]):
            port = self.request("unused", outputs(unused), _LVCMOS)
            m.submodules.pin_unused = io.Buffer("o", port)
        return m

    def _connect_phy(self, m: Module, wall: NetworkWall) -> None:
        """Frames are sent on the clock on which they are received."""
        tx_edge, tx_lines = self._pins.tx.split(" ", 1)
        rx_edge, rx_lines = self._pins.rx.split(" ", 1)
        ports = self.request(
            "rgmii",
            Subsignal("tx_clock", outputs(tx_edge)),
            Subsignal("tx", outputs(tx_lines)),
            Subsignal("rx_clock", Pins(rx_edge, dir="i"), Clock(LINE_HZ)),
            Subsignal("rx", Pins(rx_lines, dir="i")),
            _LVCMOS,
        )
        network = self.wall.network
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
        received = ddr_input(m, "rx", rx.i, "phy", network.rx_delay_ns)
        m.d.comb += [half.eq(pins) for half, pins in zip(halves(wall.rx), received, strict=True)]
        common = {"i_SCLK": ClockSignal("phy"), "i_RST": 0}
        edges = Signal()
        m.submodules.tx_edges = Instance("ODDRX1F", **common, i_D0=1, i_D1=0, o_Q=edges)
        m.d.comb += tx_clock.o.eq(delayed_pin(m, "tx_clock_late", edges, network.tx_delay_ns))
