"""What the build flow needs of a board's top level, and the pins that all of them drive."""

from collections.abc import Mapping, Sequence
from typing import Any

from amaranth import Cat, Elaboratable, Module, Signal, Value, vendor
from amaranth.build import Attrs, Clock, DiffPairs, Pins, Platform, Resource
from amaranth.lib import io, wiring

from ...frames.storage import BlockStorage, Storage
from ...wall import Plan
from ...wall.boards import BoardKind
from ...wall.boards.kind import Input
from ...wall.boards.platforms import make_platform
from ...wall.plan.board.fit import first_store
from ...wall.plan.board.wiring import board_wiring, light_wires
from ..families.clock import BoardClock
from ..families.ecp5 import ECP5
from ..families.gowin import GOWIN
from ..families.ice40 import ICE40
from ..families.ice40_spram import SpramStorage
from ..families.vendors import vendor_family

CORE_CLOCK = "clk"

FAMILIES = {"ice40": ICE40, "ecp5": ECP5, "gowin": GOWIN}
_BARE = {"ice40": vendor.SiliconBluePlatform, "ecp5": vendor.LatticePlatform}
_BARE |= {"gowin": vendor.GowinPlatform}


def outputs(*names: str) -> Pins:
    return Pins(" ".join(names), dir="o")


def board_platform(board: BoardKind) -> Platform:
    if board.platform:
        return make_platform(board.platform)
    attributes = {**board.chip.part, "connectors": (), "resources": ()}
    return type("BarePlatform", (_BARE[board.chip.family],), attributes)()


class BoardTop(Elaboratable):
    """A wall that fits its board, with the board's clock and pins. The board's button resets it.

    `asynchronous` are the input ports, so far, that keep to no clock.
    """

    prepare = ""  # commands for Yosys that this top level needs before synthesis

    def __init__(self, plan: Plan) -> None:
        self.plan, self.wall, self.board = plan, plan.wall, plan.wall.board.kind
        self.wiring, self.platform = board_wiring(plan), board_platform(self.board)
        self.family = FAMILIES.get(self.board.chip.family) or vendor_family(self.platform)
        if self.family.flow:
            self.platform.toolchain = self.family.flow.toolchain
        self.standard = Attrs(**self.family.standard)
        self.asynchronous: list[str] = []

    @property
    def storage(self) -> type[Storage]:
        store = first_store(self.plan)
        ram = store and store.ram(self.board.chip)
        return SpramStorage if ram and ram.single_port else BlockStorage

    def request(self, name: str, *parts: Any, number: int = 0) -> Any:
        """Add a resource, and give its ports. The prefix keeps it apart from the platform's own."""
        self.platform.add_resources([Resource(f"wall_{name}", number, *parts)])
        return self.platform.request(f"wall_{name}", number, dir="-")

    def _input_port(self, key: str, attributes: Mapping[str, Any], *parts: Any) -> Any:
        """The board's own input of this name, or one on the pin of [pins], or None."""
        if not (pins := self.wiring.get(key)):
            return None
        own = getattr(self.board, key)
        if key in self.wall.pins.given:
            own = Input(pins[0], low=key == "button", attributes=attributes)
        if own.negative:
            pair = DiffPairs(own.pin, own.negative, dir="i", invert=own.low)
            return self.request(key, pair, *parts, Attrs(**own.attributes))
        pin = Pins(own.pin, dir="i", invert=own.low)
        return self.request(key, pin, *parts, self.standard, Attrs(**own.attributes))

    def read_input(self, m: Module, key: str, *, absent: int) -> Value | int:
        """The "rx" or the "button", which is high when pressed."""
        if (port := self._input_port(key, self.family.pull_up)) is None:
            return absent
        self.asynchronous.append(port.io.name)
        m.submodules[f"pin_{key}"] = pin = io.Buffer("i", port)
        return pin.i

    def add_clock(self, m: Module) -> BoardClock:
        assert self.board.oscillator_mhz is not None
        oscillator = self._input_port("oscillator", {}, Clock(self.board.oscillator_mhz * 1e6))
        m.submodules.clock = clock = self.family.clock(m, oscillator, self.wall)
        m.d.comb += clock.reset.eq(self.read_input(m, "button", absent=0))
        return clock

    def drive_pins(self, m: Module, name: str, pins: Sequence[str], value: Value | int) -> None:
        """Plain outputs, with no register of their own."""
        if pins:
            buffer = io.Buffer("o", self.request(name, outputs(*pins), self.standard))
            m.submodules[f"pin_{name}"] = buffer
            m.d.comb += buffer.o.eq(value)

    def drive_wall(self, m: Module, wall: wiring.Component, running: Signal) -> None:
        """Put its wires on the board's pins, a cycle late, and keep it dark unless `running`."""
        self.drive_pins(m, "idle", self.wiring.get("idle", ()), 0)
        wires = getattr(wall, "hub75", None) or getattr(wall, "matrix", wall)
        for key in light_wires(self.wall):
            pins = self.wiring.get(key, [])
            value = getattr(wires, "oe_n" if key == "oe" else key)[: len(pins)]
            if key not in ("oe", "leds"):
                self._drive_registered(m, key, pins, value)
                continue
            # A pad's register powers up low, which for OE is lit, and holds if the clock stops. So
            # these registers are in the fabric, with a gate after them.
            lit, rests_high = Signal(len(pins), name="lit"), key == "oe" and wires.oe_n.init
            m.d.sync += lit.eq(~value if rests_high else value)
            gated = lit & running.replicate(len(lit))
            self.drive_pins(m, key, pins, ~gated if rests_high else gated)

    def _drive_registered(self, m: Module, key: str, pins: list[str], value: Value) -> None:
        bits = dict(zip(pins, value, strict=True))
        if (bare := self.board.hub75 and self.board.hub75.bare) in bits:
            in_fabric = Signal()
            m.d.sync += in_fabric.eq(bits.pop(bare))
            self.drive_pins(m, "bare", [bare], in_fabric)
        if bits:
            buffer = io.FFBuffer("o", self.request(key, outputs(*bits), self.standard))
            m.submodules[f"pin_{key}"] = buffer
            m.d.comb += buffer.o.eq(Cat(bits.values()))

    def drive_i2c(self, m: Module, pins: wiring.PureInterface) -> None:
        lines, pull_up = Pins(" ".join(self.wiring["sensor"])), Attrs(**self.family.pull_up)
        ports = self.request("sensor", lines, self.standard, pull_up)
        self.asynchronous.append(f"{ports.io.name}*")
        m.submodules.pin_scl = clock = io.Buffer("o", ports[0])
        m.submodules.pin_sda = data = io.Buffer("io", ports[1])
        m.d.comb += [clock.o.eq(0), clock.oe.eq(pins.scl_low), pins.sda.eq(data.i)]
        m.d.comb += [data.o.eq(0), data.oe.eq(pins.sda_low)]
