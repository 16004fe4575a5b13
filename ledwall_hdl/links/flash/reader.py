"""Reads an SPI flash from one address onwards."""

from math import ceil

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import every
from ...wall.plan.board.film import WAKE_SECONDS, spi_half_clocks

WAKE, READ = 0xAB, 0x03  # JEDEC's commands, which every such flash has
SPI = wiring.Signature({"cs_n": Out(1, init=1), "sck": Out(1), "copi": Out(1), "cipo": In(1)})


class FlashReader(wiring.Component):
    """After reset, wakes the flash, and then gives its `bytes` from `address` on, in SPI mode 0.

    An iCE40 leaves its flash asleep once it has booted. The clock stops while a byte waits, and a
    bit is taken as the clock falls, so the pads and the flash have a whole period to bring it.
    """

    bus: wiring.PureInterface
    bytes: stream.Interface

    def __init__(self, address: int, clock_hz: float) -> None:
        if not 0 <= address < 1 << 24:
            raise ValueError(f"address must have at most 24 bits, not {address!r}")
        self._address, self._clock_hz = address, clock_hz
        super().__init__({"bus": Out(SPI), "bytes": Out(stream.Signature(8))})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        bus, out = self.bus, self.bytes
        awake, reading, bit = Signal(), Signal(), Signal(5)
        pause = Signal(ceil(WAKE_SECONDS * self._clock_hz).bit_length() + 1)
        selected = pause[-1]
        toggles = every(m, spi_half_clocks(self._clock_hz), ~bus.cs_n & selected & ~out.valid)

        def command(skipped: int) -> Value:
            """Its bits in the order of sending."""
            words = (
                Const(x << skipped & 0xFFFF_FFFF, 32)[::-1]
                for x in (READ << 24 | self._address, WAKE << 24)
            )
            return Mux(awake, *words)

        m.d.sync += bus.cs_n.eq(~selected)
        with m.If(~selected):
            m.d.sync += [pause.eq(pause + 1), bit.eq(0), bus.copi.eq(command(0)[0])]
        with m.If(out.ready):
            m.d.sync += out.valid.eq(0)
        with m.If(toggles):
            m.d.sync += bus.sck.eq(~bus.sck)
        with m.If(toggles & bus.sck):
            m.d.sync += [bit.eq(bit + 1), bus.copi.eq(command(1).bit_select(bit, 1) & ~reading)]
            m.d.sync += out.payload.eq(Cat(bus.cipo, out.payload))
            with m.If(bit[:3].all()):
                m.d.sync += [out.valid.eq(reading), reading.eq(reading | bit.all()), awake.eq(1)]
                with m.If(~awake):
                    m.d.sync += pause.eq(0)
        return m
