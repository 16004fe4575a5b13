"""The cell that counts its code down to zero, lit until it gets there."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..errors import require_positive
from .clocking import clocked
from .planes import count_down, shifted_in


class CountdownCell(wiring.Component):
    """One LED, a shift register of `depth` bits, and a down counter.

    While `row` is high, each `write` strobe shifts `column` in, top bit first. The counter
    takes the register's code at the end of the first cycle in which `row` is low again or,
    with `load="frame"`, of a cycle in which the extra input `frame_sync` is high.

    From then `led` is high for `code` strobes of `halftone`, and dark until the next load.
    """

    row: Signal
    column: Signal
    write: Signal
    halftone: Signal
    frame_sync: Signal
    led: Signal

    def __init__(
        self, depth: int, *, load: str = "row", count: int = 1, edges: bool = False
    ) -> None:
        require_positive(depth=depth, count=count)
        self._edges = edges
        if load not in ("row", "frame"):
            raise ValueError(f"load must be 'row' or 'frame', not {load!r}")
        self.depth, self.load = depth, load
        inputs = {"row": In(1), "column": In(count), "write": In(1), "halftone": In(1)}
        if load == "frame":
            inputs["frame_sync"] = In(1)
        super().__init__({**inputs, "led": Out(count)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        code = Signal(self.depth * len(self.led))
        with clocked(m, self.write, self._edges) as domain, m.If(self.row):
            domain += code.eq(shifted_in(code, self.column))
        by_row = self.load == "row"
        load = self.row if by_row else self.frame_sync
        count_down(m, [code], load, self.halftone, self.led, edges=self._edges, falling=by_row)
        return m
