"""A panel's schedule, played from a ROM."""

import numpy as np
from amaranth import Cat, Const, Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.wiring import Out

from ..blocks.counters import delayed, wrapped
from ..blocks.rom import look_up
from ..blocks.streams import step_layout
from ..light.schedules.schedule import Schedule


class PieceSequencer(wiring.Component):
    """The steps of `schedule`, over and over. Each is valid three cycles after the last was taken.

    The ROM has one entry for each piece of each subframe, whatever the number of rows.
    Of the schedule's dark lines, the first is idle and the others are the commands.
    """

    steps: stream.Interface

    def __init__(self, schedule: Schedule) -> None:
        self._schedule = schedule
        self.step = step_layout(
            schedule.rows,
            max(piece.plane for piece, _ in schedule.steps()) + 1,
            pulses=len(schedule.pulses),
            rests=max(self._rests()) + 1,
            commands=max(schedule.dark_lines - 1, 0),
        )
        super().__init__({"steps": Out(stream.Signature(self.step))})

    def _rests(self) -> list[int]:
        """The pause after each line, such that the next is in just as this one's step ends."""
        schedule = self._schedule
        steps = [clocks for _, clocks in schedule.steps()] + schedule.last_step_clocks
        return [clocks - schedule.timing.line_clocks for clocks in steps]

    def _entry(self, m: Module, index: Signal, subframe: Signal) -> data.View:
        fields = {name: self.step[name].shape for name in ("select", "pulse", "rest", "last")}
        numbers = {pulse: number for number, pulse in enumerate(self._schedule.pulses)}
        rests = iter(self._rests())
        entries: list[dict[str, int]] = []
        for pieces in self._schedule.subframes:
            entries += [
                {
                    "select": piece.plane,
                    "pulse": numbers[piece.earlier, piece.ticks],
                    "rest": next(rests),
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
        scan_ends = delayed(m, row == rows - 1, 1)
        last_scan = delayed(m, scan == len(subframes) - 1, 1)
        m.d.comb += [
            step.row.eq(row),
            step.select.eq(entry.select),
            step.pulse.eq(entry.pulse),
            step.rest.eq(entry.rest),
            step.last.eq(entry.last & scan_ends & last_scan),
            step.new_row.eq(index == 0),
        ]
        if self._schedule.tails:
            rest = look_up(m, "tails", np.array(self._rests()[-len(subframes) :]), scan)
            with m.If(entry.last & scan_ends):
                m.d.comb += step.rest.eq(rest)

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
                m.d.sync += [index.eq(0), row.eq(wrapped(row, rows))]
                m.d.sync += subframe.eq(wrapped(subframe, len(subframes), self._schedule.stride))
                with m.If(scan_ends):
                    m.d.sync += [x.eq(wrapped(scan, len(subframes))) for x in (scan, subframe)]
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
