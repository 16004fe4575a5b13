"""A canvas on a Wishbone bus, for a CPU to draw on."""

from collections.abc import Sequence

from amaranth import Cat, Const, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.streams import pixel_stream
from ...frames.canvas import Canvas

STATUS, COMMIT, BRIGHTNESS, SIZE = range(4)


def canvas_address(pixels: int) -> int:
    """The word address of the top left pixel. The canvas is the upper half of the addresses."""
    return 1 << max((pixels - 1).bit_length(), 2)


def wishbone_bus(pixels: int) -> wiring.Signature:
    """Classic Wishbone B4 as its master sees it: 32 bits, word addresses, byte selects."""
    address = Out(canvas_address(pixels).bit_length())
    controls = {"cyc": Out(1), "stb": Out(1), "we": Out(1), "adr": address, "sel": Out(4)}
    return wiring.Signature({**controls, "dat_w": Out(32), "dat_r": In(32), "ack": In(1)})


class WishboneLink(wiring.Component):
    """A picture in RAM that `wb` reads and writes, and that a commit sends out as `pixels`.

    The canvas keeps its contents, so a program redraws only what changes. While it is being
    sent, in `line_order`, a commit or an access to a pixel waits; any other takes two cycles.
    """

    wb: wiring.PureInterface
    pixels: stream.Interface
    brightness: Signal

    def __init__(self, width: int, line_order: Sequence[int], brightness: int = 255) -> None:
        self._width, self._line_order = width, list(line_order)
        super().__init__(
            {
                "wb": In(wishbone_bus(width * len(line_order))),
                "pixels": Out(pixel_stream()),
                "brightness": Out(8, init=brightness),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        bus, height = self.wb, len(self._line_order)
        m.submodules.canvas = canvas = Canvas(self._width, self._line_order)
        wiring.connect(m, canvas.pixels, wiring.flipped(self.pixels))
        word, on_canvas = bus.adr[:-1], bus.adr[-1]
        is_pixel = on_canvas & (word < self._width * height)

        waits = canvas.busy & (on_canvas | bus.we & (word == COMMIT))
        access = Signal()
        done = Signal()
        m.d.sync += done.eq(access)
        m.d.comb += [
            access.eq(bus.cyc & bus.stb & ~done & ~waits),
            bus.ack.eq(done & bus.cyc & bus.stb),
            canvas.word.eq(word),
            canvas.color.eq(bus.dat_w),
            canvas.write.eq(Mux(access & bus.we & is_pixel, bus.sel, 0)),
        ]

        from_canvas = Signal()
        register = Signal(32)
        m.d.sync += [from_canvas.eq(access & ~bus.we & is_pixel), register.eq(0)]
        m.d.comb += bus.dat_r.eq(Mux(from_canvas, canvas.stored, register))
        with m.If(access), m.Switch(bus.adr):
            with m.Case(STATUS):
                m.d.sync += register.eq(canvas.busy)
            with m.Case(COMMIT), m.If(bus.we):
                m.d.comb += canvas.send.eq(1)
            with m.Case(BRIGHTNESS):
                m.d.sync += register.eq(self.brightness)
                with m.If(bus.we & bus.sel[0]):
                    m.d.sync += self.brightness.eq(bus.dat_w)
            with m.Case(SIZE):
                m.d.sync += register.eq(Cat(Const(self._width, 16), Const(height, 16)))
        return m
