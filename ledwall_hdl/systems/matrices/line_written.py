"""What the walls whose cells hold whole codes have in common: they are written line by line."""

from collections.abc import Callable
from dataclasses import dataclass

from amaranth import Cat, Module, Value
from amaranth.build import Platform
from amaranth.lib import wiring

from ...blocks import FieldScanner, LineRegister, RowScanner, VideoSequencer
from ...blocks.line_written.write_clock import WriteClock
from ...cells import CellMatrix
from .matrix_wall import MatrixWall


@dataclass(frozen=True)
class Drive:
    """How one kind of cell is driven."""

    cell: Callable[..., wiring.Component]
    wires: dict[str, Value]  # every input of the matrix but `column`, by name
    shift: Value | None  # brings the next bit onto the columns; None if they carry whole codes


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
        width, height = self.matrix.width, self.matrix.height
        timetable = self.plan.timetable
        m.submodules.sequencer = sequencer = VideoSequencer(
            width,
            height,
            self.depth,
            leds=self.pixel_leds,
            slot_clocks=timetable.unit,
            extra_slots=timetable.period // timetable.unit - self.plan.full_level,
        )
        two_fields = self.matrix.scan == "two-field"
        m.submodules.scanner = scanner = (FieldScanner if two_fields else RowScanner)(height)
        wiring.connect(m, self._levels(m), sequencer.pixels)
        m.d.comb += [
            scanner.line_sync.eq(sequencer.copy),  # a line that brings no pixels steps no row
            scanner.frame_sync.eq(sequencer.frame_sync),
        ]
        drive = self._drive(m, sequencer, scanner)

        leds = []
        for index, code in enumerate(self._cell_codes(sequencer)):
            m.submodules[f"line_{index}"] = line = LineRegister(width, len(code))
            m.submodules[f"matrix_{index}"] = matrix = CellMatrix(drive.cell, width, height)
            m.d.comb += [
                line.code.eq(code),
                line.collect.eq(sequencer.collect),
                line.copy.eq(sequencer.copy),
                line.line_sync.eq(sequencer.line_sync),
                line.advance.eq(0 if drive.shift is None else drive.shift),
                matrix.column.eq(line.codes if drive.shift is None else line.columns),
                *(getattr(matrix, name).eq(wire) for name, wire in drive.wires.items()),
            ]
            leds.append(matrix.leds)
        m.d.comb += self.leds.eq(Cat(leds))
        return m
