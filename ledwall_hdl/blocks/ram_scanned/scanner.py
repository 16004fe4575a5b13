"""The scanner: sweeps the frame store by a schedule, and makes the strobes that move each line."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import In, Out

from ...errors import require_positive
from ..counters import delayed, held, wrapped
from ..streams import read_request


def line_strobes(step: data.Layout) -> wiring.Signature:
    """A line on its way to a back end.

    `shift` is high when a column's bits are valid, and `transfer` with the line's last.
    `step` describes the line from its first `shift` until the next line's.
    """
    return wiring.Signature({"shift": Out(1), "transfer": Out(1), "step": Out(step)})


class Scanner(wiring.Component):
    """The read counter and signal former of UA 38680, for any schedule and back end.

    While `run` is high, each of `steps` reads one row of `columns` words, one every
    `read_clocks` cycles, and then rests for as long as the step says. `line` follows the reads
    by `latency` cycles, the time that the words take to become bits. Nothing downstream can
    stall it, which is why light is exact and a plan can give the time of every pulse.
    """

    run: Signal
    steps: stream.Interface
    read: wiring.PureInterface
    line: wiring.PureInterface

    def __init__(
        self, step: data.Layout, columns: int, rows: int, *, read_clocks: int, latency: int
    ) -> None:
        require_positive(columns=columns, rows=rows, read_clocks=read_clocks, latency=latency)
        self._columns, self._read_clocks, self._latency = columns, read_clocks, latency
        super().__init__(
            {
                "run": In(1),
                "steps": In(stream.Signature(step)),
                "read": Out(read_request(columns, rows)),
                "line": Out(line_strobes(step)),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        step, column = self.steps.payload, self.read.column

        # Reads are decided a cycle ahead, so that the strobe that paces the RAM is a register.
        # `wait` counts down through the rest, and on below zero through the read period.
        expired = 2 - self._read_clocks
        wait = Signal(range(expired, max(1 << len(step.rest), 2)), init=expired)
        due = Signal()
        line_ends = Signal(init=self._columns == 1)
        reading = due & self.steps.valid
        with m.If(reading):
            rest = Mux(line_ends, step.rest, 0)
            m.d.sync += [
                wait.eq(rest),
                due.eq((rest == 0) if self._read_clocks == 1 else 0),
                column.eq(wrapped(column, self._columns)),
                line_ends.eq(column == (self._columns - 2) % self._columns),
            ]
        with m.Elif(~due & self.run):
            m.d.sync += [wait.eq(wait - 1), due.eq(wait == expired)]
        m.d.comb += [
            self.steps.ready.eq(due & line_ends),
            self.read.row.eq(step.row),
            self.read.due.eq(due),
            self.read.enable.eq(reading & ~step.idle & ~step.zeros),
            self.read.refresh_end.eq(reading & line_ends & step.last),
        ]

        shift = reading & ~step.idle
        m.d.comb += self.line.transfer.eq(delayed(m, shift & line_ends, self._latency))
        for _ in range(self._latency):
            step, shift = held(m, step, 1, shift), delayed(m, shift, 1)
        m.d.comb += [self.line.shift.eq(shift), self.line.step.eq(step)]
        return m
