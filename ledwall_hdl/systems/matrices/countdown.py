"""The walls of down counters, that of UA 27674 among them."""

from functools import partial

from amaranth import Cat, Module, Value

from ...blocks import RowScanner, VideoSequencer
from ...blocks.counters import delayed
from ...blocks.line_written.row_reload import RowReload
from ...cells import CountdownCell, CountdownRgbCell
from ...wall.cells import COUNTING
from .line_written import Drive, LineWrittenWall


class CountdownWall(LineWrittenWall):
    """Cells that count their codes down, all reloaded at the end of every line period.

    So a still picture stays lit, and the cells' frame sync comes once a refresh, not once a
    picture. A load takes the place of a halftone strobe, so that a counter's clocks never meet.
    """

    CELLS = COUNTING

    def _cell_codes(self, sequencer: VideoSequencer) -> list[Value]:
        codes = super()._cell_codes(sequencer)
        return [Cat(reversed(codes))] if self.table.cell == "countdown-rgb" else codes

    def _drive(self, m: Module, sequencer: VideoSequencer, scanner: RowScanner) -> Drive:
        m.d.comb += scanner.enable.eq(sequencer.write)
        write = self._write_clock(m, sequencer)
        if not self.table.is_loaded_by_frame:
            m.submodules.reload = reload = RowReload(self.table.height)
            m.d.comb += [
                reload.selected.eq(scanner.rows),
                reload.line_sync.eq(sequencer.line_sync),
                reload.tick.eq(sequencer.tick),
            ]
            halftone = reload.halftone & ~delayed(m, sequencer.line_sync, 1)
            wires = {"rows": reload.rows, "halftone": halftone, "write": write}
            cell = partial(CountdownCell, self.depth)
            return Drive(cell, wires, shift=write, clocks=("write", "halftone"), by_rows=True)
        halftone = sequencer.tick & ~sequencer.line_sync
        wires = {"rows": scanner.rows, "halftone": halftone, "write": write}
        wires["frame_sync"] = sequencer.line_sync
        cell = partial(CountdownCell, self.depth, load="frame")
        if self.table.cell == "countdown-rgb":
            cell = partial(CountdownRgbCell, self.depth)
        return Drive(cell, wires, shift=write, clocks=("write", "halftone", "frame_sync"))
