"""What the walls whose cells hold whole codes have in common: they are written line by line."""

from collections.abc import Callable
from dataclasses import dataclass

from amaranth import Cat, EnableInserter, Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring

from ...blocks import FieldScanner, LineRegister, RowScanner, VideoSequencer
from ...blocks.line_written.write_clock import WriteClock
from ...blocks.pin_timer import PinTimer
from ...cells import CellMatrix
from ...cells.wide import connect_wide, led_ports
from ...wall.plan.clocks import beat_clocks
from .matrix_wall import MatrixWall


@dataclass(frozen=True)
class Drive:
    """How one kind of cell is driven."""

    cell: Callable[..., wiring.Component]
    wires: dict[str, Value]  # every input of the matrix but `column`, by name
    shift: Value | None  # brings the next bit onto the columns; None if they carry whole codes
    clocks: tuple[str, ...]  # the wires that are clocks of outside cells
    by_rows: bool = False  # light begins as a row line falls, half a beat before a clock's edge


@dataclass(frozen=True)
class _Control:
    drive: Drive
    columns: list[Value]  # of each matrix
    frame_written: Value  # a strobe that ends the line in which the last row is written


class LineWrittenWall(MatrixWall):
    """A sequencer, a row scanner, and a line register for each matrix. No frame memory.

    In every line period all cells show their whole codes, and one row may be replaced.
    """

    def _drive(self, m: Module, sequencer: VideoSequencer, scanner: RowScanner) -> Drive:
        """Add the blocks that this kind of cell needs, and wire the scanner's `enable`."""
        raise NotImplementedError

    def _cell_codes(self, sequencer: VideoSequencer) -> list[Value]:
        """What a pixel's cells are given: a matrix for each."""
        return list(sequencer.codes)

    def _write_clock(self, m: Module, sequencer: VideoSequencer) -> Value:
        m.submodules.write_clock = clock = WriteClock(len(self._cell_codes(sequencer)[0]))
        m.d.comb += clock.start.eq(sequencer.copy)
        return clock.write

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        if self.table.is_outside:
            self._drive_pins(m)
            return m
        control, leds = self._control(m, self._levels(m)), []
        for index, columns in enumerate(control.columns):
            matrix = CellMatrix(control.drive.cell, self.table.width, self.table.height)
            m.submodules[f"matrix_{index}"] = matrix
            m.d.comb += matrix.column.eq(columns)
            m.d.comb += [getattr(matrix, x).eq(wire) for x, wire in control.drive.wires.items()]
            leds += led_ports(matrix)
        connect_wide(m, led_ports(self), leds)
        return m

    def _control(self, m: Module, levels: stream.Interface) -> _Control:
        width, height, timetable = self.table.width, self.table.height, self.plan.timetable
        unit = int(timetable.unit)
        m.submodules.sequencer = sequencer = VideoSequencer(
            width,
            height,
            self.depth,
            leds=self.pixel_leds,
            slot_clocks=unit // beat_clocks(self.plan.wall),
            extra_slots=timetable.period // unit - self.plan.full_level,
        )
        two_fields = self.table.scan == "two-field"
        m.submodules.scanner = scanner = (FieldScanner if two_fields else RowScanner)(height)
        wiring.connect(m, levels, sequencer.pixels)
        m.d.comb += [
            scanner.line_sync.eq(sequencer.copy),  # a line that brings no pixels steps no row
            scanner.frame_sync.eq(sequencer.frame_sync),
        ]
        drive, columns = self._drive(m, sequencer, scanner), []
        for index, code in enumerate(self._cell_codes(sequencer)):
            m.submodules[f"line_{index}"] = line = LineRegister(width, len(code))
            m.d.comb += [
                line.code.eq(code),
                line.collect.eq(sequencer.collect),
                line.copy.eq(sequencer.copy),
                line.line_sync.eq(sequencer.line_sync),
                line.advance.eq(0 if drive.shift is None else drive.shift),
            ]
            columns.append(line.codes if drive.shift is None else line.columns)
        last_row = scanner.rows[self.plan.wall.line_order[-1]]
        return _Control(drive, columns, last_row & sequencer.line_sync)

    def _drive_pins(self, m: Module) -> None:
        """The same controller, slowed to one cycle in each period of the shift clock.

        Outside cells have no reset, so they are dark until every row has been written.
        """
        timer, slow = PinTimer(m, beat_clocks(self.plan.wall)), Module()
        levels = self._levels(m)
        slowed = stream.Signature(levels.payload.shape()).create(path=("slowed",))
        m.d.comb += [slowed.payload.eq(levels.payload), slowed.valid.eq(levels.valid)]
        m.d.comb += levels.ready.eq(slowed.ready & timer.beat)
        control, filled = self._control(slow, slowed), Signal()
        slow.d.sync += filled.eq(filled | control.frame_written)
        m.submodules.control = EnableInserter(timer.beat)(slow)

        drive = control.drive
        for name, wire in {"columns": Cat(control.columns), **drive.wires}.items():
            if name in drive.clocks:
                pin = timer.clock(wire, early=drive.by_rows and name == "halftone")
            else:
                pin = (timer.light if name == "halftone" else timer.data)(wire)
            m.d.comb += getattr(self.matrix, name).eq(pin)
        with m.If(timer.beat if drive.by_rows else timer.middle):
            m.d.sync += self.matrix.oe_n.eq(~filled)
