"""A module's end of the link: picks out its own lines, and checks that a frame is whole."""

from amaranth import Cat, Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed, held
from ...blocks.raster import Position
from ...blocks.streams import write_stream
from ...wall.link_format import FRAME_BITS, LINE, PLACE_BITS, SHOW
from .lanes import WORD
from .packets import LINE_HEADER, SHOW_HEADER, START, WordCrc

ERROR_BITS = 16


class PacketReader(wiring.Component):
    """Writes this module's `width` x `height` pixels of `words`, which must be 4 cycles apart.

    `write` cannot wait. It has a push when every line of a frame came in order with a right CRC,
    and the adapter found the frame good. `errors` counts lost frames, and stops at its highest.
    `closed` is a strobe at the end of every frame, whole or not, and comes with any push.

    Frame numbers wrap, so a frame that is not closed within 2**`stale_bits` cycles is given up.
    """

    words: stream.Interface
    write: stream.Interface
    brightness: Signal
    closed: Signal
    place: Signal
    errors: Signal

    def __init__(self, width: int, height: int, stale_bits: int, brightness: int = 0) -> None:
        self._width, self._height, self._stale_bits = width, height, stale_bits
        super().__init__(
            {
                "words": In(stream.Signature(WORD, always_ready=True)),
                "write": Out(write_stream(x=width, y=height)),
                "brightness": Out(8, init=brightness),
                "closed": Out(1),
                "place": Out(PLACE_BITS),
                "errors": Out(ERROR_BITS),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.crc = crc = WordCrc()
        # A word is held, then compared, and then acted on.
        word = WORD(held(m, self.words.payload, 1, self.words.valid))
        valid = delayed(m, self.words.valid, 2)
        start, header, write = START(word.data), LINE_HEADER(word.data), self.write.payload
        m.d.comb += [write.color.eq(word.data), crc.data.eq(word.data)]
        m.d.comb += [crc.start.eq(valid & word.control), crc.valid.eq(valid & ~word.control)]

        is_open = Signal()  # some of a frame has come
        intact = Signal()  # and all of it so far is right
        lines = Signal(range(self._height + 1))
        # A frame's packets all have its number, and have come by as many modules.
        identity = Signal(FRAME_BITS + PLACE_BITS)
        begins_packet = held(m, start.kind.matches(LINE, SHOW) & (start.hops ^ start.inverse).all())
        is_mine = held(m, header.place == self.place)
        is_top = held(m, header.line == 0)
        is_next = held(m, (header.line == lines) & (lines != self._height))
        same_frame = held(m, Cat(header.frame, self.place) == identity)

        lost = Signal()
        age = Signal(self._stale_bits + 1)
        m.d.sync += [lost.eq(0), self.write.valid.eq(0), write.push.eq(0), age.eq(age + 1)]
        m.d.sync += self.closed.eq(0)
        with m.If(lost & ~self.errors.all()):
            m.d.sync += self.errors.eq(self.errors + 1)
        with m.If(~is_open):
            m.d.sync += age.eq(0)

        restart = Signal()
        m.d.sync += restart.eq(0)
        at = Position(m, self._width, self._height, self.write.valid, restart)
        m.d.comb += [write.x.eq(at.x), write.y.eq(at.y), write.first.eq(at.first)]
        m.d.comb += write.kept.eq(write.push.replicate(3))

        show = Signal(SHOW_HEADER)
        is_show = Signal()
        complete = Signal()
        state = Signal(range(5))
        skip, at_header, at_pixels, at_crc, checked = range(5)
        with m.If(valid & word.control):
            m.d.sync += [state.eq(skip), is_show.eq(start.kind == SHOW)]
            with m.If(begins_packet):
                m.d.sync += [state.eq(at_header), self.place.eq(start.hops)]
        with m.Elif(valid & (state == at_header)):
            m.d.sync += [state.eq(skip), show.eq(word.data)]
            m.d.sync += complete.eq(intact & same_frame & (lines == self._height))
            with m.If(is_show):
                m.d.sync += state.eq(at_crc)
            with m.Elif(is_mine):
                m.d.sync += [is_open.eq(1), intact.eq(0)]  # until this line's CRC has come
                with m.If(is_top | intact & is_next & same_frame):
                    m.d.sync += state.eq(at_pixels)
                with m.If(is_top):
                    m.d.sync += [lost.eq(is_open), lines.eq(0), restart.eq(1), age.eq(0)]
                    m.d.sync += identity.eq(Cat(header.frame, self.place))
        with m.Elif(valid & (state == at_pixels)):
            m.d.sync += self.write.valid.eq(1)
            with m.If(at.line_ends):
                m.d.sync += state.eq(at_crc)
        with m.Elif(valid & (state == at_crc)):
            m.d.sync += state.eq(checked)
        with m.Elif(state == checked):
            m.d.sync += state.eq(skip)
            with m.If((crc.crc == 0) & ~is_show):
                m.d.sync += [intact.eq(is_open), lines.eq(lines + 1)]
            with m.If((crc.crc == 0) & is_show):
                m.d.sync += [self.brightness.eq(show.brightness), self.closed.eq(show.closes)]
                with m.If(show.closes):
                    m.d.sync += [x.eq(show.good & complete) for x in (self.write.valid, write.push)]
                    m.d.sync += [is_open.eq(0), intact.eq(0), lost.eq(show.good & ~complete)]
        with m.If(age[-1] & is_open):
            m.d.sync += [is_open.eq(0), intact.eq(0), lost.eq(1)]
        return m
