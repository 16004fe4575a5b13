"""The top level for the Colorlight 5A-75B: Ethernet in, eight HUB75 ports out."""

from amaranth import Cat, ClockDomain, ClockSignal, Instance, Module, Signal, Value
from amaranth.build import Clock, Pins, Platform, Subsignal
from amaranth.lib import io, wiring

from ...systems import NetworkWall
from ...systems.probe import ProbeWall
from ...wall.boards.pins import COLORLIGHT_V7, COLORLIGHT_V8
from ...wall.network import LINE_HZ
from ..families.ecp5 import ddr_input, delayed_pin
from ..families.flow import NO_COLLISIONS, ROMS_IN_LOGIC
from .top import BoardTop, outputs

# The frames take nearly all block RAM, so the ROMs and the ring's queue are made of logic.
_IN_LOGIC = f'{ROMS_IN_LOGIC}; setattr -set ram_style "distributed" *.ring.queue/storage'
_NO_COLLISIONS = f"{NO_COLLISIONS} *.responder/request *.storage/t:$mem_v2"
# Yosys lets all paths grow as slow as a module's slowest, so those at 125 MHz stay apart.
_LINE_APART = "setattr -mod -set keep_hierarchy 1 " + " ".join(
    f"*.link.{name}" for name in ("receiver", "filter", "sender", "ring.crossing")
)


class ColorlightTop(BoardTop):
    """The network wall on the first Ethernet socket.

    The PHYs' reset is left alone: on revision 8 a PHY makes the FPGA's clock.
    """

    prepare = f"{_IN_LOGIC}; {_NO_COLLISIONS}; {_LINE_APART}"

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        clock = self.add_clock(m)
        if self.wall.board.pattern == "probe":
            m.submodules.wall = wall = ProbeWall(self.plan)
        else:
            m.submodules.wall = wall = NetworkWall(self.plan)
            self._connect_phy(m, wall)
        self.drive_wall(m, wall, clock.running)
        return m

    def _connect_phy(self, m: Module, wall: NetworkWall) -> None:
        """Frames are sent on the clock on which they are received."""
        pins = COLORLIGHT_V7 if self.wall.board.name.endswith("v7") else COLORLIGHT_V8
        tx_edge, tx_lines = pins.tx.split(" ", 1)
        rx_edge, rx_lines = pins.rx.split(" ", 1)
        ports = self.request(
            "rgmii",
            Subsignal("tx_clock", outputs(tx_edge)),
            Subsignal("tx", outputs(tx_lines)),
            Subsignal("rx_clock", Pins(rx_edge, dir="i"), Clock(LINE_HZ)),
            Subsignal("rx", Pins(rx_lines, dir="i")),
            self.standard,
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
        m.d.comb += [half.eq(bits) for half, bits in zip(halves(wall.rx), received, strict=True)]
        common = {"i_SCLK": ClockSignal("phy"), "i_RST": 0}
        edges = Signal()
        m.submodules.tx_edges = Instance("ODDRX1F", **common, i_D0=1, i_D1=0, o_Q=edges)
        m.d.comb += tx_clock.o.eq(delayed_pin(m, "tx_clock_late", edges, network.tx_delay_ns))
