"""The full-colour pixel with one shift register and three down counters."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..errors import require_positive
from .clocking import clocked
from .planes import count_down, shifted_in


class CountdownRgbCell(wiring.Component):
    """Three LEDs behind one column: the pixel of UA 27674.

    While `row` is high, each `write` strobe shifts `column` in: red, green and then blue,
    `depth` bits each, top bit first. From the cycle after `frame_sync`, each LED is lit for as
    many strobes of `halftone` as its code. `led` is every cell's red, then green, then blue.
    """

    row: Signal
    column: Signal
    write: Signal
    halftone: Signal
    frame_sync: Signal
    led: Signal

    def __init__(self, depth: int, *, count: int = 1, edges: bool = False) -> None:
        require_positive(depth=depth, count=count)
        self._edges = edges
        self.depth = depth
        strobes = {"write": In(1), "halftone": In(1), "frame_sync": In(1)}
        super().__init__({"row": In(1), "column": In(count), **strobes, "led": Out(3 * count)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        count = len(self.column)
        code = Signal(3 * self.depth * count)
        with clocked(m, self.write, self._edges) as domain, m.If(self.row):
            domain += code.eq(shifted_in(code, self.column))
        # Red, sent first, is at the top.
        colors = [code.word_select(2 - index, self.depth * count) for index in range(3)]
        count_down(m, colors, self.frame_sync, self.halftone, self.led, edges=self._edges)
        return m
