"""The queue in which a serial line's pixels wait for the wall."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from ...blocks.counters import wrapped
from ...blocks.streams import pixel_stream
from ...wall.plan.links import MAX_QUEUE_PIXELS


class PixelQueue(wiring.Component):
    """Holds `backlog` pixels, or as many as it can. They must arrive 8 cycles apart or more.

    So both flags can be registers. Those of Amaranth's FIFOs cannot, and would be an iCE40's
    slowest path.
    """

    arriving: stream.Interface
    pixels: stream.Interface
    full: Signal

    def __init__(self, backlog: int) -> None:
        self.backlog = backlog
        ports = {"arriving": In(pixel_stream()), "pixels": Out(pixel_stream()), "full": Out(1)}
        super().__init__(ports)


class BlockQueue(PixelQueue):
    """In inferred RAM."""

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        arriving, depth = self.arriving, min(1 << self.backlog.bit_length(), MAX_QUEUE_PIXELS)
        m.submodules.ram = ram = Memory(shape=arriving.payload.shape().size, depth=depth, init=[])
        write, read = ram.write_port(), ram.read_port()
        taken = self.pixels.valid & self.pixels.ready
        m.d.comb += [write.data.eq(arriving.payload), write.en.eq(arriving.valid)]
        m.d.comb += [arriving.ready.eq(~self.full), self.pixels.payload.eq(read.data)]
        m.d.sync += [
            write.addr.eq(write.addr + (arriving.valid & arriving.ready)),
            read.addr.eq(read.addr + taken),
            self.full.eq(wrapped(write.addr, depth) == read.addr),
            self.pixels.valid.eq((write.addr != read.addr) & ~taken),
        ]
        return m
