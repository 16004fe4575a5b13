"""The adapter's end of one link: cuts its columns' pixels into packets."""

from amaranth import Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import wrapped
from ...wall.link_format import FRAME_BITS, IDLE, LINE, SHOW
from .lanes import WORD
from .packets import LINE_HEADER, SHOW_HEADER, START, WordCrc
from .video_window import ENTRY


class PacketWriter(wiring.Component):
    """From `entries`, for `columns` x `rows` modules of `width` x `height`, to `words`.

    Each module's share of a line is a packet, and a frame's end is one for all. If no entry
    comes for 2**`quiet_bits` cycles, the frame is given up, and a packet brings `brightness`.
    `words` must be taken at least three cycles apart.
    """

    entries: stream.Interface
    brightness: Signal
    words: stream.Interface

    def __init__(self, width: int, height: int, columns: int, rows: int, quiet_bits: int) -> None:
        self._size, self._modules, self._quiet_bits = (width, height), (columns, rows), quiet_bits
        super().__init__(
            {
                "entries": In(stream.Signature(ENTRY)),
                "brightness": In(8),
                "words": Out(stream.Signature(WORD)),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        (width, height), (columns, rows) = self._size, self._modules
        m.submodules.crc = crc = WordCrc()
        word = self.words.payload
        free = ~self.words.valid
        with m.If(self.words.ready):
            m.d.sync += self.words.valid.eq(0)

        def put(value: Value | int, *, control: bool = False, checked: bool = False) -> None:
            m.d.sync += [word.data.eq(value), word.control.eq(control), self.words.valid.eq(1)]
            m.d.sync += crc.valid.eq(checked)

        m.d.comb += crc.data.eq(word.data)
        m.d.sync += [crc.valid.eq(0), crc.start.eq(0)]

        # The entry at the head is held here, away from the line buffer's logic.
        entry = Signal(ENTRY)
        waiting = Signal()
        m.d.comb += self.entries.ready.eq(~waiting)
        with m.If(~waiting):
            m.d.sync += [entry.eq(self.entries.payload), waiting.eq(self.entries.valid)]
        quiet = Signal(self._quiet_bits + 1)
        m.d.sync += quiet.eq(Mux(waiting, 0, quiet + ~quiet[-1]))

        x = Signal(range(width))
        column = Signal(range(columns))
        row = Signal(range(rows))
        line = Signal(LINE_HEADER)
        show = Signal(SHOW_HEADER)
        frame = Signal(FRAME_BITS)
        in_frame = Signal()  # the counters are right
        is_show = Signal()
        m.d.comb += [
            line.frame.eq(frame),
            show.frame.eq(frame),
            show.brightness.eq(self.brightness),
        ]

        with m.FSM():
            with m.State("choose"):
                m.d.sync += [is_show.eq(~waiting | entry.closes), x.eq(0)]
                m.d.sync += [show.closes.eq(waiting), show.good.eq(waiting & entry.good)]
                with m.If(waiting & entry.closes | ~waiting & quiet[-1]):
                    m.d.sync += [in_frame.eq(0), quiet.eq(0)]
                    m.next = "start"
                with m.Elif(waiting & (entry.first | in_frame)):
                    m.d.sync += in_frame.eq(1)
                    m.next = "start"
                with m.If(waiting & entry.first):
                    m.d.sync += [column.eq(0), row.eq(0), line.line.eq(0), line.place.eq(0)]
                with m.Elif(waiting & (entry.closes | ~in_frame)):
                    m.d.sync += waiting.eq(0)
            with m.State("start"), m.If(free):
                kinds = [START.const({"kind": kind, "inverse": 0xFF}) for kind in (SHOW, LINE)]
                put(Mux(is_show, *kinds), control=True)
                m.d.sync += crc.start.eq(1)
                m.next = "header"
            with m.State("header"), m.If(free):
                put(Mux(is_show, show, line), checked=True)
                with m.If(is_show):
                    m.d.sync += frame.eq(frame + show.closes)
                    m.next = "check"
                with m.Else():
                    m.next = "pixels"
            with m.State("pixels"):
                with m.If(quiet[-1] | waiting & (entry.closes | entry.first & (x != 0))):
                    m.d.sync += in_frame.eq(0)
                    m.next = "choose"
                with m.Elif(waiting & free):
                    put(entry.color, checked=True)
                    m.d.sync += [waiting.eq(0), x.eq(x + 1)]
                    with m.If(x == width - 1):
                        m.next = "check"
            with m.State("check"), m.If(free & ~crc.valid):
                put(crc.crc)
                m.next = "idle"
            with m.State("idle"), m.If(free):
                put(IDLE, control=True)
                m.next = "choose"
                # The chain runs down each column in turn.
                m.d.sync += [column.eq(wrapped(column, columns)), line.place.eq(line.place + rows)]
                with m.If(column == columns - 1):
                    m.d.sync += [line.line.eq(line.line + 1), line.place.eq(row)]
                    with m.If(line.line == height - 1):
                        m.d.sync += [line.line.eq(0), row.eq(row + 1), line.place.eq(row + 1)]
        return m
