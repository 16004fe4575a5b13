"""Writes a run of pixels to one segment of the canvas, and moves the rest of it with them."""

from amaranth import Cat, Const, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.fifo import SyncFIFOBuffered
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed, held
from ...blocks.streams import RGB, write_stream
from ...wall.plan.sdram.layout import SEGMENT_PIXELS, SdramLayout
from ...wall.plan.sdram.traffic import CANVAS_BURST, CANVAS_QUEUE
from .bus import bus_port

_LOW = (SEGMENT_PIXELS - 1).bit_length()


class SegmentWriter(wiring.Component):
    """From `start`, takes one of `pixels`, and then each that `follows` within its segment.

    They go to the side `target`. Bytes that they keep are read back from the side `source`, and
    if that is the other, so are the segment's other pixels. A stream in order never needs that.

    Writes wait in a queue until there are enough for a burst, or they are `urgent`.
    """

    start: Signal
    source: Signal
    target: Signal
    pixels: stream.Interface
    follows: Signal
    done: Signal
    urgent: Signal
    drained: Signal
    bus: wiring.PureInterface

    def __init__(self, layout: SdramLayout) -> None:
        self._layout, wall = layout, layout.plan.wall
        super().__init__(
            {name: In(1) for name in ("start", "source", "target", "follows", "urgent")}
            | {"pixels": In(write_stream(x=wall.width, y=wall.height)), "done": Out(1)}
            | {"drained": Out(1), "bus": Out(bus_port(layout.words))}
        )

    def _queue(self, m: Module, request: stream.Interface, urgent: Value) -> None:
        """`request.ready` is a register, and `valid` may be high only with it."""
        bus, bits = self.bus, request.payload.shape()["data"].offset + RGB.size
        m.submodules.queue = queue = SyncFIFOBuffered(width=bits, depth=CANVAS_QUEUE + 1)
        level = held(m, queue.level)
        m.d.sync += [queue.w_en.eq(request.valid), request.ready.eq(level < CANVAS_QUEUE - 4)]
        m.d.comb += queue.w_data.eq(held(m, request.payload))
        m.d.comb += [bus.requests.payload.eq(queue.r_data), bus.requests.valid.eq(queue.r_rdy)]
        m.d.comb += queue.r_en.eq(bus.requests.ready)
        m.d.sync += bus.claim.eq(queue.r_rdy & (bus.claim | urgent | (level >= CANVAS_BURST)))
        m.d.sync += self.drained.eq((queue.level == 0) & ~queue.w_en & ~request.valid)

    def _read_back(self, m: Module, offset: Value) -> tuple[Value, Value]:
        """Keep a segment's answers. Returns the one at `offset`, and a strobe after the last."""
        m.submodules.old = old = Memory(shape=RGB.size, depth=SEGMENT_PIXELS, init=[])
        read, write, count = old.read_port(domain="comb"), old.write_port(), Signal(_LOW)
        m.d.sync += count.eq(count + self.bus.answered)
        m.d.comb += [write.addr.eq(count), write.data.eq(self.bus.answer), read.addr.eq(offset)]
        m.d.comb += write.en.eq(self.bus.answered)
        return read.data, delayed(m, self.bus.answered & count.all(), 1)

    def elaborate(self, platform: Platform | None) -> Module:
        m, layout, pixel = Module(), self._layout, self.pixels.payload
        request = self.bus.requests.signature.create(path=("request",))
        x = Signal(layout.x_bits)  # of the next word
        ends = Signal()  # the segment, with that word
        lacking = Signal()  # it is before the first pixel, or after the last
        begun, has_old, asked = Signal(), Signal(), Signal(_LOW)
        y, source, target = (held(m, x, 1, self.start) for x in (pixel.y, self.source, self.target))
        old, all_read = self._read_back(m, x[:_LOW])
        kept, new = pixel.kept | lacking.replicate(3), pixel.color.as_value()
        merged = Cat(Mux(kept[bit // 8], old[bit], new[bit]) for bit in range(RGB.size))
        reading = Signal()
        address = Cat(Mux(reading, asked, x[:_LOW]), x[_LOW:]), y, Mux(reading, source, target)
        m.d.comb += [
            request.payload.address.eq(layout.canvas_word(*address)),
            request.payload.write.eq(~reading),
            request.payload.data.eq(merged),
        ]

        def go_to(offset: Value, whole: Value) -> None:
            there = Cat(offset[:_LOW], whole[_LOW:])
            m.d.sync += [x.eq(there), ends.eq(offset[:_LOW].all())]
            with m.If(there == layout.plan.wall.width - 1):
                m.d.sync += ends.eq(1)

        def leave() -> None:
            m.d.comb += self.done.eq(1)
            m.next = "idle"

        first = pixel.x[:_LOW] | Const(0, _LOW)
        with m.FSM() as states:
            with m.State("idle"):
                go_to(Const(0, _LOW), pixel.x)
                m.d.sync += [lacking.eq(first != 0), begun.eq(0), has_old.eq(0)]
                with m.If(self.start):
                    m.next = "write"
            with m.State("write"), m.If(request.ready & (lacking | self.pixels.valid)):
                with m.If(lacking & (source == target)):
                    go_to(first, x)
                    m.d.sync += lacking.eq(0)
                    with m.If(begun):
                        leave()
                with m.Elif(begun & ~lacking & ~self.follows):
                    m.d.sync += lacking.eq(1)
                with m.Elif(kept.any() & ~has_old):
                    m.d.sync += reading.eq(1)
                    m.next = "ask"
                with m.Else():
                    m.d.comb += [request.valid.eq(1), self.pixels.ready.eq(~lacking)]
                    go_to(x + 1, x)
                    m.d.sync += begun.eq(begun | ~lacking)
                    m.d.sync += lacking.eq(lacking & (begun | (x[:_LOW] + 1 != first)))
                    with m.If(ends):
                        leave()
            with m.State("ask"), m.If(request.ready):
                m.d.comb += request.valid.eq(1)
                m.d.sync += asked.eq(asked + 1)
                with m.If(asked.all()):
                    m.next = "wait"
            with m.State("wait"), m.If(all_read):
                m.d.sync += [reading.eq(0), has_old.eq(1)]
                m.next = "write"
        self._queue(m, request, self.urgent | states.ongoing("wait"))
        return m
