"""The wall of UA 52758."""

from functools import partial

from amaranth import Cat, Module
from amaranth.build import Platform
from amaranth.lib import wiring

from ..blocks import GradationTimer, LineRegister, RowScanner, VideoSequencer
from ..cells import CellMatrix, RecirculatingCell
from .matrix_wall import MatrixWall


class RecirculatingWall(MatrixWall):
    """Recirculating cells with no frame memory outside them.

    In every line period all cells show their whole codes, and one row may be replaced. Each
    LED of a pixel has its own line register and matrix; the rest is shared.
    """

    CELLS = ("recirculating",)

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        width, height = self.matrix.width, self.matrix.height
        m.submodules.sequencer = sequencer = VideoSequencer(
            width, height, self.depth, leds=self.pixel_leds, slot_clocks=self.plan.timetable.unit
        )
        m.submodules.timer = timer = GradationTimer(self.depth)
        m.submodules.scanner = scanner = RowScanner(height)
        wiring.connect(m, self._levels(m), sequencer.pixels)
        m.d.comb += [
            timer.line_sync.eq(sequencer.line_sync),
            timer.tick.eq(sequencer.tick),
            scanner.line_sync.eq(sequencer.copy),  # a line that brings no pixels steps no row
            scanner.frame_sync.eq(sequencer.frame_sync),
            scanner.enable.eq(sequencer.write),
        ]

        leds = []
        for led, code in enumerate(sequencer.codes):
            m.submodules[f"line_{led}"] = line = LineRegister(width, self.depth)
            m.submodules[f"matrix_{led}"] = matrix = CellMatrix(
                partial(RecirculatingCell, self.depth), width, height
            )
            m.d.comb += [
                line.code.eq(code),
                line.collect.eq(sequencer.collect),
                line.copy.eq(sequencer.copy),
                line.line_sync.eq(sequencer.line_sync),
                line.advance.eq(timer.advance),
                matrix.rows.eq(scanner.rows),
                matrix.column.eq(line.columns),
                matrix.advance.eq(timer.advance),
            ]
            leds.append(matrix.leds)
        m.d.comb += self.leds.eq(Cat(leds))
        return m
