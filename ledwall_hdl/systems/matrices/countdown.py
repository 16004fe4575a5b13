"""The walls of down counters, that of UA 27674 among them."""

from functools import partial

from amaranth import Cat, Module, Value

from ...blocks import RowScanner, VideoSequencer
from ...blocks.line_written.row_reload import RowReload
from ...cells import CountdownCell, CountdownRgbCell
from ...wall.cells import COUNTING
from .line_written import Drive, LineWrittenWall


class CountdownWall(LineWrittenWall):
    """Cells that count their codes down, all reloaded at the end of every line period.

    So a still picture stays lit, and the cells' frame sync comes once a refresh, not once a
    picture.
    """

    CELLS = COUNTING

    def _cell_codes(self, sequencer: VideoSequencer) -> list[Value]:
        codes = super()._cell_codes(sequencer)
        return [Cat(reversed(codes))] if self.matrix.cell == "countdown-rgb" else codes

    def _drive(self, m: Module, sequencer: VideoSequencer, scanner: RowScanner) -> Drive:
        m.d.comb += scanner.enable.eq(sequencer.write)
        write = self._write_clock(m, sequencer)
        if self.matrix.cell == "countdown" and self.matrix.load != "frame":
            m.submodules.reload = reload = RowReload(self.matrix.height)
            m.d.comb += [
                reload.selected.eq(scanner.rows),
                reload.line_sync.eq(sequencer.line_sync),
                reload.tick.eq(sequencer.tick),
            ]
            wires = {"rows": reload.rows, "halftone": reload.halftone, "write": write}
            return Drive(partial(CountdownCell, self.depth), wires, shift=write)
        wires = {"rows": scanner.rows, "halftone": sequencer.tick, "write": write}
        wires["frame_sync"] = sequencer.line_sync
        if self.matrix.cell == "countdown":
            return Drive(partial(CountdownCell, self.depth, load="frame"), wires, shift=write)
        return Drive(partial(CountdownRgbCell, self.depth), wires, shift=write)
