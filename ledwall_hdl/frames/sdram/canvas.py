"""The picture as it is written, which lasts over a push without being copied."""

from amaranth import Cat, Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed
from ...blocks.streams import write_stream
from ...wall.plan.sdram.layout import SdramLayout
from .bus import bus_port
from .pixel_joiner import PixelJoiner
from .segment_writer import SegmentWriter
from .sides import LOOK_UP_CLOCKS, Sides, side_look_up


class Canvas(wiring.Component):
    """Puts `write` into SDRAM, a segment of a line at a time, once that has been `zeroed`.

    A push waits until the last picture is `free`, and writes wait with it, unless they `hurry`:
    the next one then withdraws it. From `frame` on, the picture is on the sides of `pushed`. Only
    the first picture may be one that does not last.
    """

    write: stream.Interface
    hurry: Signal
    zeroed: Signal
    free: Signal
    frame: Signal
    pushed: wiring.PureInterface
    bus: wiring.PureInterface

    def __init__(self, layout: SdramLayout) -> None:
        self._layout, self._size = layout, (layout.plan.wall.width, layout.plan.wall.height)
        super().__init__(
            {"write": In(write_stream(x=self._size[0], y=self._size[1])), "hurry": In(1)}
            | {"free": In(1), "frame": Out(1), "pushed": In(side_look_up(layout.segments))}
            | {"zeroed": In(1), "bus": Out(bus_port(layout.words))}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.joiner = joiner = PixelJoiner(*self._size)
        m.submodules.sides = sides = Sides(self._layout.segments)
        m.submodules.writer = writer = SegmentWriter(self._layout)
        wiring.connect(m, wiring.flipped(self.write), joiner.write)
        wiring.connect(m, wiring.flipped(self.pushed), sides.pushed)
        wiring.connect(m, writer.bus, wiring.flipped(self.bus))
        pixels, pixel, pushed = joiner.joined, joiner.joined.payload, Signal()
        m.d.comb += [
            sides.segment.eq(self._layout.segment(pixel.x, pixel.y)),
            Cat(writer.source, writer.target).eq(Cat(sides.source, sides.target)),
            writer.start.eq(delayed(m, sides.opens, LOOK_UP_CLOCKS)),
            writer.follows.eq(joiner.follows & ~joiner.bare),
        ]
        wiring.connect(m, pixels, writer.pixels)

        with m.FSM():
            with m.State("start"), m.If(self.zeroed):
                m.next = "between"
            with m.State("between"):
                with m.If(pushed & ~self.hurry):
                    with m.If(self.free):
                        m.next = "drain"
                with m.Elif(pixels.valid & joiner.bare):
                    m.d.comb += pixels.ready.eq(1)
                    m.d.sync += [pushed.eq(pushed | pixel.push), sides.lasts.eq(pixel.lasts)]
                with m.Elif(pixels.valid):
                    m.d.comb += sides.opens.eq(1)
                    m.d.sync += pushed.eq(0)
                    m.next = "segment"
            with m.State("segment"), m.If(writer.done):
                m.next = "between"
            with m.State("drain"):
                m.d.comb += [writer.urgent.eq(1), sides.push.eq(writer.drained)]
                with m.If(writer.drained):
                    m.next = "sweep"
            with m.State("sweep"), m.If(sides.done):
                m.d.comb += self.frame.eq(1)
                m.d.sync += pushed.eq(0)
                m.next = "between"
        return m
