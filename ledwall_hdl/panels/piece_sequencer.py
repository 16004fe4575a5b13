"""The split-plane schedule, played from a ROM."""

import numpy as np
from amaranth import Cat, Const, Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import Out

from ..blocks.counters import delayed, wrapped
from ..blocks.rom import look_up
from ..blocks.streams import step_layout
from ..light.split_planes import SplitPlanes


class PieceSequencer(wiring.Component):
    """The steps of `schedule`, over and over. Each is valid three cycles after the last was taken.

    The ROM has one entry for each piece of each subframe, whatever the number of rows.
    Of the schedule's dark lines, the first is idle and the others are the commands.
    """

    steps: stream.Interface

    def __init__(self, schedule: SplitPlanes) -> None:
        self._schedule = schedule
        self.step = step_layout(
            schedule.rows,
            max(piece.plane for _, piece, _ in schedule.steps()) + 1,
            spans=schedule.longest_span + 1,
            rests=schedule.timing.rest_clocks(schedule.longest_span, new_row=True) + 1,
            commands=max(schedule.dark_lines - 1, 0),
        )
        super().__init__({"steps": Out(stream.Signature(self.step))})

    def _entry(self, m: Module, index: Signal, subframe: Signal) -> data.View:
        fields = {name: self.step[name].shape for name in ("select", "span", "rest", "last")}
        entries: list[dict[str, int]] = []
        for pieces in self._schedule.subframes:
            entries += [
                {
                    "select": piece.plane,
                    "span": piece.span,
                    "rest": self._schedule.timing.rest_clocks(piece.span, new_row=number == 0),
                    "last": number == len(pieces) - 1,  # of the subframe
                }
                for number, piece in enumerate(pieces)
            ]
            entries += [{}] * ((1 << len(index)) - len(pieces))
        entry = Signal(data.StructLayout(fields))
        words = np.array([entry.shape().const(values).as_bits() for values in entries])
        m.d.comb += entry.eq(look_up(m, "rom", words, Cat(index, subframe)))
        return entry

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        rows, subframes = self._schedule.rows, self._schedule.subframes
        scan = Signal(range(len(subframes)))
        row = Signal(range(rows))
        subframe = Signal.like(scan)
        index = Signal(range(max(map(len, subframes))))

        entry, step = self._entry(m, index, subframe), self.steps.payload
        # These are in time, as they take as long as the ROM.
        scan_ends, last_scan = delayed(m, row == rows - 1, 1), delayed(m, scan.all(), 1)
        m.d.comb += [
            step.row.eq(row),
            step.select.eq(entry.select),
            step.span.eq(entry.span),
            step.rest.eq(entry.rest),
            step.last.eq(entry.last & scan_ends & last_scan),
            step.new_row.eq(index == 0),
        ]

        # The counters move a cycle after the handshake, and the ROM answers a cycle after that.
        taken = Signal()
        m.d.sync += [
            taken.eq(self.steps.valid & self.steps.ready),
            self.steps.valid.eq(~taken & ~(self.steps.valid & self.steps.ready)),
        ]
        dark = self._dark_lines(m, taken)
        with m.If(taken & ~dark):
            m.d.sync += index.eq(index + 1)
            with m.If(entry.last):
                m.d.sync += [index.eq(0), row.eq(wrapped(row, rows)), subframe.eq(subframe + 1)]
                with m.If(scan_ends):
                    m.d.sync += [scan.eq(scan + 1), subframe.eq(scan + 1)]
        return m

    def _dark_lines(self, m: Module, taken: Signal) -> Value:
        """Put the dark lines in place of the first piece of a refresh. High while they last."""
        step, lines = self.steps.payload, self._schedule.dark_lines
        if not lines:
            return Const(0)
        dark = Signal(init=1)
        command = Signal.like(step.command)
        with m.If(dark):
            m.d.comb += [
                step.idle.eq(command == 0),
                step.command.eq(command),
                step.rest.eq(self._schedule.timing.shift_clocks),
                step.last.eq(0),
            ]
            with m.If(taken):
                m.d.sync += [command.eq(wrapped(command, lines)), dark.eq(command != lines - 1)]
        with m.Elif(taken):
            m.d.sync += dark.eq(step.last)
        return dark
