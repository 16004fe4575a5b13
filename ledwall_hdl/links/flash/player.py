"""Plays the film that a build packed behind the bitstream."""

from amaranth import Cat, Module, ResetInserter, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import every, wrapped
from ...blocks.raster import Position
from ...blocks.streams import pixel_stream
from ...wall import Plan
from ...wall.plan.board.film import AGAIN, FRAME, film_address
from ..patterns.test_card import pass_link
from .reader import SPI, FlashReader


class WithFilm(wiring.Component):
    """After reset, sends the `flash`'s frames as `pixels`, each at its time, round and round.

    From the first pixel on `link`, it passes that on instead, and lets the flash go. It also stops
    at a header that it does not know, as a still picture ends or as a blank flash begins.
    """

    link: stream.Interface
    pixels: stream.Interface
    flash: wiring.PureInterface

    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        streams = {"link": In(pixel_stream()), "pixels": Out(pixel_stream())}
        super().__init__({**streams, "flash": Out(SPI)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        wall, clock_hz, pixel = self._plan.wall, self._plan.clock_hz, self.pixels.payload
        stopped, again = Signal(), Signal()
        reader = FlashReader(film_address(wall), clock_hz)
        m.submodules.reader = ResetInserter(stopped | again)(reader)
        wiring.connect(m, reader.bus, wiring.flipped(self.flash))

        # Headers and pixels alike are three bytes, which gather in the output's own register.
        byte, whole, in_frame = Signal(range(3)), Signal(), Signal()
        m.d.comb += reader.bytes.ready.eq(~whole & ~self.pixels.valid & ~stopped)
        with m.If(reader.bytes.valid & reader.bytes.ready):
            m.d.sync += pixel.color.eq(Cat(reader.bytes.payload, Value.cast(pixel.color)))
            m.d.sync += [byte.eq(wrapped(byte, 3)), whole.eq(byte == 2)]
        pass_link(m, self.link, self.pixels, stopped)

        left_ms, due = Signal(16), Signal()
        m.d.sync += [again.eq(0), due.eq(left_ms == 0)]
        with m.If(every(m, max(round(clock_hz / 1000), 2)) & ~due):
            m.d.sync += left_ms.eq(left_ms - 1)
        ready = whole & ~stopped
        at = Position(m, wall.width, wall.height, ready & in_frame)
        with m.If(ready & in_frame):
            m.d.sync += [pixel.first.eq(at.first), pixel.last.eq(at.line_ends)]
            m.d.sync += [self.pixels.valid.eq(1), whole.eq(0), in_frame.eq(~at.frame_ends)]
        with m.Elif(ready & (pixel.color.red == AGAIN)):
            m.d.sync += [again.eq(1), whole.eq(0)]
        with m.Elif(ready & (pixel.color.red != FRAME)):
            m.d.sync += stopped.eq(1)
        with m.Elif(ready & due):
            m.d.sync += [left_ms.eq(pixel.color), in_frame.eq(1), whole.eq(0)]
        with m.If(self.link.valid):
            m.d.sync += stopped.eq(1)
        return m
