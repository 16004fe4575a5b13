"""A canvas on a Wishbone bus, for a CPU to draw on."""

from amaranth import Cat, Const, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import held
from ...blocks.streams import RGB, write_stream
from ...frames.store import canvas_replies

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
    """A frame store's canvas, which `wb` reads, writes and commits through `write` and `replies`.

    The canvas keeps its contents, so a program redraws only what changes. Until a commit has been
    copied from it, another commit or an access to a pixel waits.
    """

    wb: wiring.PureInterface
    write: stream.Interface
    replies: wiring.PureInterface
    brightness: Signal

    def __init__(self, width: int, height: int, brightness: int = 255) -> None:
        self._width, self._height = width, height
        super().__init__(
            {
                "wb": In(wishbone_bus(width * height)),
                "write": Out(write_stream(x=width, y=height)),
                "replies": In(canvas_replies(RGB)),
                "brightness": Out(8, init=brightness),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        bus, write, width = self.wb, self.write.payload, self._width
        word, asking = bus.adr[:-1], bus.cyc & bus.stb
        is_pixel = bus.adr[-1] & (word < width * self._height)
        is_commit = bus.we & (bus.adr == COMMIT)
        committing = Signal()
        fetching = Signal()
        wanted = Signal()  # the master has not given the fetch up
        done = Signal()
        waits = (committing | self.write.valid & ~self.write.ready) & (is_pixel | is_commit)
        access = asking & ~done & ~fetching & ~waits
        m.d.comb += bus.ack.eq(done & asking)
        m.d.sync += [done.eq(access), wanted.eq(access | wanted & asking), bus.dat_r.eq(0)]

        with m.If(self.write.ready):
            m.d.sync += self.write.valid.eq(0)
        sends = access & (is_pixel | is_commit)
        m.d.comb += [write.x.eq(held(m, word, 1, sends) - write.y * width), write.lasts.eq(1)]
        with m.If(sends):
            # Rounded up to so many bits, the width's reciprocal divides every word exactly.
            bits = len(word) + width.bit_length()
            m.d.sync += [
                self.write.valid.eq(1),
                write.y.eq(word * -(-(1 << bits) // width) >> bits),
                write.color.eq(bus.dat_w),
                write.kept.eq(~Mux(is_pixel & bus.we, bus.sel, 0)),
                Cat(write.push, committing).eq(is_commit.replicate(2)),
                Cat(write.fetch, fetching, done).eq(Cat(~bus.we, ~bus.we, bus.we)),
            ]
        with m.If(self.replies.copied):
            m.d.sync += committing.eq(0)
        with m.If(self.replies.fetched):
            m.d.sync += [fetching.eq(0), done.eq(wanted & asking), bus.dat_r.eq(self.replies.color)]

        with m.If(access), m.Switch(bus.adr):
            with m.Case(STATUS):
                m.d.sync += bus.dat_r.eq(committing)
            with m.Case(BRIGHTNESS):
                m.d.sync += bus.dat_r.eq(self.brightness)
                with m.If(bus.we & bus.sel[0]):
                    m.d.sync += self.brightness.eq(bus.dat_w)
            with m.Case(SIZE):
                m.d.sync += bus.dat_r.eq(Cat(Const(width, 16), Const(self._height, 16)))
        return m
