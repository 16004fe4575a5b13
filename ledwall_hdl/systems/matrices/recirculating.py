"""The wall of UA 52758."""

from functools import partial

from amaranth import Module

from ...blocks import GradationTimer, RowScanner, VideoSequencer
from ...cells import RecirculatingCell
from .line_written import Drive, LineWrittenWall


class RecirculatingWall(LineWrittenWall):
    """Recirculating cells: one train of strobes both writes a row and shows all rows."""

    CELLS = ("recirculating",)

    def _drive(self, m: Module, sequencer: VideoSequencer, scanner: RowScanner) -> Drive:
        m.submodules.timer = timer = GradationTimer(self.depth)
        m.d.comb += [
            timer.line_sync.eq(sequencer.line_sync),
            timer.tick.eq(sequencer.tick),
            scanner.enable.eq(sequencer.write),
        ]
        wires = {"rows": scanner.rows, "advance": timer.advance}
        return Drive(
            partial(RecirculatingCell, self.depth), wires, shift=timer.advance, clocks=("advance",)
        )
