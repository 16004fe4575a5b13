"""The walls of SU 1589429 and SU 1662016."""

from functools import partial

from amaranth import Module

from ...blocks import RowScanner, VideoSequencer
from ...blocks.line_written.halftone_lines import HalftoneLines
from ...cells import ParallelGatedCell, SerialGatedCell
from .line_written import Drive, LineWrittenWall


class GatedWall(LineWrittenWall):
    """Cells whose bits are gated onto the LED by `depth` halftone lines.

    A parallel row is written in a line's last cycle. A serial row is written in a few extra,
    dark slots at a line's start. Either way, a period shows the old code or the new one whole.
    """

    CELLS = ("parallel-gated", "serial-gated")

    def _drive(self, m: Module, sequencer: VideoSequencer, scanner: RowScanner) -> Drive:
        m.submodules.halftone = halftone = HalftoneLines(self.depth)
        m.d.comb += [
            halftone.line_sync.eq(sequencer.line_sync),
            halftone.tick.eq(sequencer.tick),
            halftone.pause.eq(sequencer.extra),
        ]
        wires = {"rows": scanner.rows, "halftone": halftone.lines}
        if self.table.cell == "parallel-gated":
            m.d.comb += scanner.enable.eq(sequencer.write & sequencer.line_sync)
            return Drive(
                partial(ParallelGatedCell, self.depth), wires, shift=None, clocks=("rows",)
            )
        m.d.comb += scanner.enable.eq(sequencer.write)
        wires["write"] = self._write_clock(m, sequencer)
        return Drive(
            partial(SerialGatedCell, self.depth), wires, shift=wires["write"], clocks=("write",)
        )
