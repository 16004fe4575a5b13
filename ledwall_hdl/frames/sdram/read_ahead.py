"""Reads what the scan will shift before it is due, so that the scan never waits for SDRAM."""

import numpy as np
from amaranth import Array, Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.fifo import SyncFIFOBuffered
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed, held, wrapped
from ...blocks.rom import look_up
from ...blocks.streams import RGB, read_request
from ...wall.boards.sdram import WORD_BITS
from ...wall.plan.sdram.layout import BUFFERS, SdramLayout
from .bus import bus_port


def span_stream(layout: SdramLayout) -> stream.Signature:
    """The scan's reads in their order: a `part` of a `row` at a time. `last` ends a refresh."""
    fields = {"row": range(layout.rows), "part": range(layout.parts), "last": 1}
    return stream.Signature(data.StructLayout(fields))


class ReadAhead(wiring.Component):
    """`column` answers `read` a cycle later, with a bit for each pin, or else each lane's codes.

    It takes `spans` as far ahead as it has room, so those alone say what is read. If a buffer is
    `waiting` as a refresh's last is taken, the next comes from that, and `swapped` is high when the
    scan is there too. The first buffer is swapped in at once, and the scan may begin when `filled`.
    """

    spans: stream.Interface
    waiting: Signal
    swapped: Signal
    filled: Signal
    read: wiring.PureInterface
    column: Signal
    bus: wiring.PureInterface

    def __init__(self, layout: SdramLayout) -> None:
        self._layout = layout
        bits = layout.used_lanes * (3 if layout.planes else RGB.size)
        super().__init__(
            {"spans": In(span_stream(layout)), "waiting": In(1), "swapped": Out(1)}
            | {"filled": Out(1), "read": In(read_request(layout.columns, layout.rows))}
            | {"column": Out(bits), "bus": Out(bus_port(layout.words))}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m, layout, bus = Module(), self._layout, self.bus
        word_bits = WORD_BITS if layout.planes else RGB.size
        m.submodules.queue = queue = SyncFIFOBuffered(width=word_bits, depth=layout.ahead_words + 1)
        m.d.comb += [queue.w_data.eq(bus.answer), queue.w_en.eq(bus.answered)]
        running = self._ask(m)
        self._unpack(m, queue.r_stream)

        owed = Signal(range(layout.ahead_words + 1))  # asked for, and not yet taken from the queue
        asked, taken = (delayed(m, x.valid & x.ready, 1) for x in (bus.requests, queue.r_stream))
        m.d.sync += owed.eq(owed + asked - taken)
        with m.If(owed >= layout.ahead_words - 3):
            m.d.sync += bus.claim.eq(0)
        with m.Elif(running & (owed < layout.ahead_words // 2)):
            m.d.sync += bus.claim.eq(1)
        m.d.sync += self.filled.eq(self.filled | (queue.level >= layout.ahead_words // 2))
        return m

    def _ask(self, m: Module) -> Signal:
        """Offer the words of each span in turn. Returns whether there is a buffer to read."""
        layout, span, requests = self._layout, self.spans.payload, self.bus.requests
        running, changed, buffer = Signal(), Signal(), Signal(range(BUFFERS))
        m.d.sync += self.swapped.eq(changed & self.read.refresh_end | self.waiting & ~running)
        m.d.sync += [running.eq(running | self.waiting), changed.eq(changed & ~self.swapped)]
        with m.If(self.spans.valid & self.spans.ready & span.last & self.waiting):
            m.d.sync += [buffer.eq(wrapped(buffer, BUFFERS)), changed.eq(1)]

        offsets = [
            look_up(m, name, step * np.arange(count), span[name])
            for name, step, count in (
                ("row", layout.row_words, layout.rows),
                ("part", layout.part_words, layout.parts),
            )
        ]
        start = Array(layout.buffer_start(n) for n in range(BUFFERS))[buffer]
        address = held(m, held(m, sum(offsets)) + held(m, start))
        steady = Signal(3)  # the cycles for which the span has been offered, as a thermometer
        m.d.sync += steady.eq(Mux(self.spans.valid & ~self.spans.ready, Cat(running, steady), 0))

        left = Signal(range(-1, layout.span_words))
        m.d.comb += self.spans.ready.eq(steady[-1] & ~requests.valid)
        with m.If(self.spans.ready):
            m.d.sync += [requests.payload.address.eq(address), requests.valid.eq(1)]
            m.d.sync += left.eq(layout.span_words - 2)
        with m.Elif(requests.valid & requests.ready):
            m.d.sync += [requests.payload.address.eq(requests.payload.address + 1)]
            m.d.sync += [left.eq(left - 1), requests.valid.eq(~left[-1])]
        return running

    def _unpack(self, m: Module, words: stream.Interface) -> None:
        """The next record is put together while the scan takes the columns of this one."""
        layout, read = self._layout, self.read
        coming = Signal(layout.record_words * len(words.payload), reset_less=True)
        count = Signal(range(layout.record_words))
        whole, in_use = Signal(), Signal.like(coming)
        takes = read.enable & (read.column[: layout.record_columns.bit_length() - 1] == 0)
        m.d.comb += words.ready.eq(~whole)
        with m.If(words.valid & words.ready):
            m.d.sync += [coming.eq(Cat(coming[len(words.payload) :], words.payload))]
            m.d.sync += count.eq(wrapped(count, layout.record_words))
            m.d.sync += whole.eq(count == layout.record_words - 1)
        with m.If(takes):
            m.d.sync += [in_use.eq(coming), whole.eq(0)]
        with m.Elif(read.enable):
            m.d.sync += in_use.eq(in_use >> layout.lanes)
        bits: Value = in_use
        if layout.planes:
            lanes = range(layout.used_lanes)
            bits = Cat(in_use[pin * WORD_BITS + lane] for lane in lanes for pin in range(3))
        m.d.comb += self.column.eq(bits)
