"""Counts through a picture in rows, and gives each pixel of a stream its address."""

from collections.abc import Sequence

from amaranth import Array, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.hdl import ShapeLike
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ..errors import require_positive
from .counters import wrapped
from .streams import pixel_stream, write_stream


class Position:
    """`x` and `y`, which each `step` moves on in rows from the top left, over and over."""

    def __init__(
        self, m: Module, width: int, height: int, step: Value, restart: Value | int = 0
    ) -> None:
        self.x, self.y = x, y = Signal(range(width), name="x"), Signal(range(height), name="y")
        self.line_ends = Signal(init=width == 1, name="line_ends")
        self.first, self.frame_ends = (x == 0) & (y == 0), self.line_ends & (y == height - 1)
        self.next_line_ends = Mux(self.line_ends, width == 1, x == width - 2)
        with m.If(restart):
            m.d.sync += [x.eq(0), y.eq(0), self.line_ends.eq(width == 1)]
        with m.Elif(step):
            m.d.sync += [x.eq(wrapped(x, width)), self.line_ends.eq(self.next_line_ends)]
            with m.If(self.line_ends):
                m.d.sync += y.eq(wrapped(y, height))


class Pass(Position):
    """One pass from `start`. It is `stepping` in each cycle that is `free`, while `running`."""

    def __init__(self, m: Module, width: int, height: int, start: Value, free: Value) -> None:
        self.running = Signal(name="running")
        self.stepping = self.running & free
        super().__init__(m, width, height, self.stepping, start)
        m.d.sync += self.running.eq(start | self.running & ~(free & self.frame_ends))


def row_of_line(line_order: Sequence[int], line: Value) -> Value:
    """The picture's row that a stream brings as its line of this number."""
    return line if list(line_order) == sorted(line_order) else Array(line_order)[line]


class Raster(wiring.Component):
    """Passes each of `pixels` on a cycle later as a `write`, with `line_ends` at a line's last.

    From a line that is too short or too long, and after a frame's end, pixels are taken and
    thrown away until the next `first`. So only a frame of the right shape has a `push`.

    Unless it is `eager`, it takes a pixel only in the cycle after it passed the last one on.
    That halves the rate, and makes `ready` a register.
    """

    pixels: stream.Interface
    write: stream.Interface
    line_ends: Signal

    def __init__(
        self, color: ShapeLike, width: int, line_order: Sequence[int], *, eager: bool = True
    ) -> None:
        require_positive(width=width, height=len(line_order))
        self._width, self._order, self._eager = width, line_order, eager
        write = Out(write_stream(color, x=width, y=len(line_order)))
        super().__init__({"pixels": In(pixel_stream(color)), "write": write, "line_ends": Out(1)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        pixel, write = self.pixels.payload, self.write.payload
        taken = self.pixels.ready & self.pixels.valid
        at = Position(m, self._width, len(self._order), taken, taken & pixel.first)
        in_shape = Signal()  # the frame so far

        line_ends = Mux(pixel.first, self._width == 1, at.next_line_ends)
        fits = (pixel.first | in_shape & ~write.push) & (pixel.last == line_ends)
        m.d.comb += [
            self.pixels.ready.eq(~self.write.valid | self.write.ready & self._eager),
            write.x.eq(at.x),
            write.y.eq(row_of_line(self._order, at.y)),
            write.push.eq(at.frame_ends),
            self.line_ends.eq(at.line_ends),
        ]
        with m.If(self.write.ready):
            m.d.sync += self.write.valid.eq(0)
        with m.If(self.pixels.ready):
            m.d.sync += self.write.valid.eq(self.pixels.valid & fits)
        with m.If(taken):
            m.d.sync += [in_shape.eq(fits), write.color.eq(pixel.color)]
            m.d.sync += write.first.eq(pixel.first)
        return m
