"""The top level for the Colorlight 5A-75B and 5A-75E: Ethernet in, HUB75 ports out."""

from typing import Any

from amaranth import Cat, ClockDomain, Module, Signal, Value
from amaranth.build import Attrs, Clock, Pins, Platform, Subsignal
from amaranth.lib import io, wiring

from ...blocks.counters import every, held
from ...systems import NetworkWall
from ...systems.probe import ProbeWall
from ...wall import Plan
from ...wall.boards.pins import ColorlightPins
from ...wall.network import LINE_HZ
from ..card_bitstreams import drive_identity
from ..families.ecp5 import clock_pin, ddr_input
from ..families.flow import NO_COLLISIONS, ROMS_IN_LOGIC
from .top import BoardTop, outputs

BLINK_HZ = 4

# Frames in block RAM take nearly all of it, so the ROMs and the ring's queue are then in logic.
_IN_BLOCK_RAM = (
    f'{ROMS_IN_LOGIC}; setattr -set ram_style "distributed" *.ring.queue/storage; '
    f"{NO_COLLISIONS} *.responder/request *.storage/t:$mem_v2"
)
_IN_SDRAM = (
    f"proc; memory_collect; {NO_COLLISIONS} *.responder/request *.store.*/t:$mem_v2 *.writer/old %d"
)
# Yosys lets all paths grow as slow as a module's slowest, so those at 125 MHz stay apart.
_LINE_APART = "setattr -mod -set keep_hierarchy 1 " + " ".join(
    f"*.link.{name}" for name in ("receiver", "filter", "sender", "ring.crossing", "onward", "back")
)


class ColorlightTop(BoardTop):
    """The network wall on the first Ethernet socket, and on the second if it passes frames on.

    The PHYs' reset is left alone: on revision 8 a PHY makes the FPGA's clock.
    """

    def __init__(self, plan: Plan) -> None:
        super().__init__(plan)
        assert self.board.card is not None
        self._card: ColorlightPins = self.board.card
        self._has_sdram = plan.wall.board.memory == "sdram"
        self.prepare = f"{_IN_SDRAM if self._has_sdram else _IN_BLOCK_RAM}; {_LINE_APART}"

    def elaborate(self, platform: Platform) -> Module:
        m = Module()
        clock = self.add_clock(m)
        if self.wall.board.pattern == "probe":
            m.submodules.wall = wall = ProbeWall(self.plan)
        else:
            m.submodules.wall = wall = NetworkWall(self.plan)
            self._connect_phy(m, wall, 0)
            if "next" in wall.signature.members:
                self._connect_phy(m, wall.next, 1)
            if self.plan.cards:
                drive_identity(m, wall.card)
            if self._has_sdram:
                self._connect_sdram(m, wall.sdram)
                self._show_test(m, wall)
        self.drive_wall(m, wall, clock.running)
        return m

    def _connect_phy(self, m: Module, socket: Any, number: int) -> None:
        """Frames are sent on the clock on which they are received."""
        (tx_edge, tx_lines), (rx_edge, rx_lines) = (
            pins.split(" ", 1) for pins in self._card.sockets[number]
        )
        ports = self.request(
            "rgmii",
            Subsignal("tx_clock", outputs(tx_edge)),
            Subsignal("tx", outputs(tx_lines)),
            Subsignal("rx_clock", Pins(rx_edge, dir="i"), Clock(LINE_HZ)),
            Subsignal("rx", Pins(rx_lines, dir="i")),
            self.standard,
            number=number,
        )
        network, name = self.wall.network, ("phy", "next")[number]
        assert network is not None
        m.domains += (phy := ClockDomain(name, reset_less=True))
        m.submodules[f"{name}_rx_clock"] = rx_clock = io.Buffer("i", ports.rx_clock)
        m.submodules[f"{name}_rx"] = rx = io.Buffer("i", ports.rx)
        m.submodules[f"{name}_tx"] = tx = io.DDRBuffer("o", ports.tx, o_domain=name)
        m.submodules[f"{name}_tx_clock"] = tx_clock = io.Buffer("o", ports.tx_clock)
        m.d.comb += [phy.clk.eq(rx_clock.i), socket.rx_clock.eq(rx_clock.i)]

        def halves(lines: wiring.PureInterface) -> list[Value]:
            return [Cat(lines.control[edge], lines.data.word_select(edge, 4)) for edge in range(2)]

        m.d.comb += [tx.o[edge].eq(half) for edge, half in enumerate(halves(socket.tx))]
        received = ddr_input(m, f"{name}_in", rx.i, name, network.rx_delay_ns)
        m.d.comb += [half.eq(bits) for half, bits in zip(halves(socket.rx), received, strict=True)]
        m.d.comb += tx_clock.o.eq(clock_pin(m, f"{name}_out", name, network.tx_delay_ns))

    def _connect_sdram(self, m: Module, wall: wiring.PureInterface) -> None:
        """All pins have DDR registers, so that they are equally late. The clock is inverted."""
        pins = self._card.sdram
        ports = self.request(
            "sdram",
            Subsignal("clock", outputs(pins.clock)),
            Subsignal("commands", outputs(pins.commands, pins.bank, pins.address)),
            Subsignal("data", Pins(pins.data, dir="io")),
            self.standard,
            Attrs(SLEWRATE="FAST"),
        )
        m.submodules.pin_sdram_clock = clock = io.Buffer("o", ports.clock)
        m.submodules.pin_sdram_commands = commands = io.DDRBuffer("o", ports.commands)
        m.submodules.pin_sdram_data = data = io.DDRBuffer("io", ports.data)
        late_ns = self.wall.board.sdram_delay_ns or 0
        m.d.comb += clock.o.eq(clock_pin(m, "sdram_clock", "sync", late_ns, inverted=True))
        command = Cat(wall.ras_n, wall.cas_n, wall.we_n, wall.bank, wall.address)
        m.d.comb += [commands.o.eq(command.replicate(2)), data.o.eq(wall.data_out.replicate(2))]
        m.d.comb += [data.oe.eq(wall.data_oe), wall.data_in.eq(data.i)]

    def _show_test(self, m: Module, wall: NetworkWall) -> None:
        """The card's LED is lit if the memory has passed its test, and blinks if it has failed."""
        lit = Signal()
        blinks = held(m, every(m, round(self.plan.clock_hz / BLINK_HZ / 2)))
        m.d.sync += lit.eq(wall.sdram_passed | wall.sdram_failed & (lit ^ blinks))
        self.drive_pins(m, "led", [self._card.led], ~lit)
