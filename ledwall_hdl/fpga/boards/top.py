"""What the build flow needs of a board's top level, and the HUB75 pins that all of them drive."""

from typing import Any

from amaranth import Cat, Elaboratable, Module, Signal
from amaranth.build import Platform
from amaranth.lib import io, wiring

from ..families.flows import Flow

CORE_CLOCK = "clk"


class BoardTop(Elaboratable):
    """A wall with its board's clock and pins. The constructor refuses a wall that cannot fit."""

    flow: Flow
    platform: Platform
    device: tuple[str, ...]  # nextpnr's arguments
    block_rams: int


def drive_hub75(
    m: Module, ports: Any, pins: wiring.PureInterface, running: Signal, bare: int | None = None
) -> None:
    """Put `pins` on the `ports` of the same names, and keep the panel dark unless `running`.

    The pad of `rgb`'s bit `bare` has no register, so it gets one in the fabric.
    """
    wires = {
        name: (getattr(ports, name), getattr(pins, name)) for name in ("rgb", "addr", "lat", "clk")
    }
    if bare is not None:
        m.submodules.pin_bare = bare_pin = io.Buffer("o", ports.rgb[bare])
        m.d.sync += bare_pin.o.eq(pins.rgb[bare])
        wires["rgb"] = (
            ports.rgb[:bare] + ports.rgb[bare + 1 :],
            Cat(pins.rgb[:bare], pins.rgb[bare + 1 :]),
        )
    for name, (port, value) in wires.items():
        m.submodules[f"pin_{name}"] = pin = io.FFBuffer("o", port)
        m.d.comb += pin.o.eq(value)
    # A pad's register powers up low, which is lit, and holds if the clock stops. So OE's
    # register is in the fabric, with a gate after it.
    lit = Signal()
    m.submodules.pin_oe_n = oe_n = io.Buffer("o", ports.oe_n)
    m.d.sync += lit.eq(~pins.oe_n)
    m.d.comb += oe_n.o.eq(~(lit & running))


def drive_i2c(m: Module, scl: io.PortLike, sda: io.PortLike, pins: wiring.PureInterface) -> None:
    m.submodules.pin_scl = clock = io.Buffer("o", scl)
    m.submodules.pin_sda = data = io.Buffer("io", sda)
    m.d.comb += [clock.o.eq(0), clock.oe.eq(pins.scl_low), data.o.eq(0), data.oe.eq(pins.sda_low)]
    m.d.comb += pins.sda.eq(data.i)


def drive_leds(m: Module, port: io.PortLike, leds: Signal, running: Signal) -> None:
    m.submodules.pin_leds = pins = io.Buffer("o", port)
    lit = Signal.like(leds)
    m.d.sync += lit.eq(leds)
    m.d.comb += pins.o.eq(lit & running.replicate(len(leds)))
