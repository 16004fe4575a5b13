"""The split-plane schedule, played from a ROM."""

from amaranth import Cat, Module, Signal
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import Out

from ..light.split_planes import SplitPlanes
from .counters import wrapped
from .streams import step_layout


class PieceSequencer(wiring.Component):
    """The steps of `schedule`, over and over. Each is valid three cycles after the last was taken.

    The ROM has one entry for each piece of each subframe, whatever the number of rows.
    """

    steps: stream.Interface

    def __init__(self, schedule: SplitPlanes) -> None:
        self._schedule = schedule
        self.step = step_layout(
            schedule.rows,
            max(piece.plane for _, piece in schedule.steps()) + 1,
            spans=schedule.longest_span + 1,
            rests=schedule.timing.rest_clocks(schedule.longest_span) + 1,
        )
        super().__init__({"steps": Out(stream.Signature(self.step))})

    def _rom(self, entries_per_subframe: int) -> Memory:
        fields = {name: self.step[name].shape for name in ("select", "span", "rest", "last")}
        entries: list[dict[str, int]] = []
        for subframe in self._schedule.subframes:
            entries += [
                {
                    "select": piece.plane,
                    "span": piece.span,
                    "rest": self._schedule.timing.rest_clocks(piece.span),
                    "last": index == len(subframe) - 1,  # of the subframe
                }
                for index, piece in enumerate(subframe)
            ]
            entries += [{}] * (entries_per_subframe - len(subframe))
        return Memory(shape=data.StructLayout(fields), depth=len(entries), init=entries)

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        rows, subframes = self._schedule.rows, self._schedule.subframes
        scan = Signal(range(len(subframes)))
        row = Signal(range(rows))
        subframe = Signal.like(scan)
        index = Signal(range(max(map(len, subframes))))

        m.submodules.rom = rom = self._rom(1 << len(index))
        port = rom.read_port()
        entry, step = port.data, self.steps.payload
        scan_ends = row == rows - 1
        m.d.comb += [
            port.addr.eq(Cat(index, subframe)),
            step.row.eq(row),
            step.select.eq(entry.select),
            step.span.eq(entry.span),
            step.rest.eq(entry.rest),
            step.last.eq(entry.last & scan_ends & scan.all()),
        ]

        # The counters move a cycle after the handshake, and the ROM answers a cycle after that.
        taken = Signal()
        m.d.sync += [
            taken.eq(self.steps.valid & self.steps.ready),
            self.steps.valid.eq(~taken & ~(self.steps.valid & self.steps.ready)),
        ]
        with m.If(taken):
            m.d.sync += index.eq(index + 1)
            with m.If(entry.last):
                m.d.sync += [index.eq(0), row.eq(wrapped(row, rows)), subframe.eq(subframe + 1)]
                with m.If(scan_ends):
                    m.d.sync += [scan.eq(scan + 1), subframe.eq(scan + 1)]
        return m
