"""The wall of UA 38680."""

from amaranth import Cat, Module
from amaranth.build import Platform
from amaranth.lib import wiring

from ..blocks.column_register import ColumnRegister
from ..blocks.frame_ram import FrameRam
from ..blocks.plane_selector import PlaneSelector
from ..blocks.raster import Raster
from ..blocks.row_scanner import RowScanner
from ..blocks.scanner import Scanner
from ..blocks.slot_counter import SlotCounter
from ..cells import CellMatrix, LatchCell
from .matrix_wall import MatrixWall


class RamScannedWall(MatrixWall):
    """One-bit cells, rewritten from a dual-port RAM for each bit plane.

    Each LED of a pixel belongs to its own module: its bits of the RAM, a plane selector, a
    column register and a matrix. The modules share one slot counter and scanner. As in the
    patent there is one buffer, so a refresh during which a frame arrives shows parts of two.
    """

    CELLS = ("latch",)

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        width, height = self.matrix.width, self.matrix.height
        levels = self._levels(m)
        color = levels.payload.color.shape()
        m.submodules.raster = raster = Raster(color, width, height)
        m.submodules.ram = ram = FrameRam(color, width, height, double=False)
        m.submodules.slots = slots = SlotCounter(height, self.depth)
        read_clocks = self.plan.timetable.unit // (width * height)
        m.submodules.scanner = scanner = Scanner(
            slots.step, width, height, read_clocks=read_clocks, latency=ram.latency
        )
        wiring.connect(m, levels, raster.pixels)
        wiring.connect(m, raster.placed, ram.write)
        wiring.connect(m, slots.steps, scanner.steps)
        wiring.connect(m, scanner.read, ram.read)
        m.d.comb += scanner.run.eq(ram.filled)

        leds = []
        for led, level in enumerate(ram.colors[0]):
            m.submodules[f"selector_{led}"] = selector = PlaneSelector(self.depth, slots.step)
            m.submodules[f"columns_{led}"] = register = ColumnRegister(width)
            m.submodules[f"rows_{led}"] = rows = RowScanner(height)
            m.submodules[f"matrix_{led}"] = matrix = CellMatrix(LatchCell, width, height)
            m.d.comb += [
                selector.level.eq(level),
                selector.step.eq(scanner.line.step),
                register.bit.eq(selector.bit),
                register.shift.eq(scanner.line.shift),
                register.transfer.eq(scanner.line.transfer),
                rows.enable.eq(register.loaded),
                rows.line_sync.eq(register.loaded),
                matrix.rows.eq(rows.rows),
                matrix.column.eq(register.columns),
            ]
            leds.append(matrix.leds)
        m.d.comb += self.leds.eq(Cat(leds))
        return m
