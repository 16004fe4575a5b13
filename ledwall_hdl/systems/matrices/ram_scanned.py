"""The wall of UA 38680."""

from amaranth import Cat, Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring

from ...blocks.counters import delayed
from ...blocks.ports import expose
from ...blocks.ram_scanned.column_register import ColumnRegister
from ...blocks.ram_scanned.plane_selector import Comparator, PlaneSelector
from ...blocks.ram_scanned.scanner import Scanner
from ...blocks.ram_scanned.slot_counter import SlotCounter
from ...blocks.row_scanner import RowScanner
from ...cells import CellMatrix, LatchCell, ShiftLatchCell
from ...cells.wide import connect_wide, led_ports
from ...frames.placer import FrameWriter
from ...frames.storage import BlockStorage, Storage
from ...frames.store import FrameStore
from ...panels.chain_driver import ChainDriver
from ...wall import Plan
from ...wall.cells import SCANNED
from ...wall.plan.store import cell_store
from ...wall.plan.sweep import Sweep, shift_order
from .matrix_wall import MatrixWall


class RamScannedWall(MatrixWall):
    """One-bit cells, rewritten from a dual-port RAM for each bit plane or each slot.

    There is a module for each LED of a pixel in each band of rows: its share of the RAM, a
    plane selector or comparator, and a matrix. All share one slot counter and scanner. As in
    the patent there is one buffer, so a refresh during which a frame arrives shows parts of two.

    `as_written` leaves out the sweep of zeros, as the patent does, which makes the top plane a
    slot too long. It is for comparison. `storage` is the kind of RAM.
    """

    CELLS = SCANNED

    def __init__(
        self, plan: Plan, *, as_written: bool = False, storage: type[Storage] = BlockStorage
    ) -> None:
        super().__init__(plan)
        self._as_written, self._storage = as_written, storage
        self._size = self.table.width, self.table.height // self.table.bands  # of a module

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        size, compare = cell_store(self.plan), self.plan.timetable.compare
        assert size is not None
        sweep = Sweep.of(self.plan.wall) if self.table.is_outside else None
        levels = self._levels(m)
        color = levels.payload.color.shape()
        m.submodules.writer = writer = FrameWriter(
            color, size, shift_order(self.plan.wall), eager=not self._storage.SHARES_PORT
        )
        m.submodules.store = store = FrameStore(color, size, self._storage)
        m.submodules.slots = slots = SlotCounter(
            size.rows,
            self.depth,
            compare=compare,
            as_written=self._as_written,
            short_planes=self.table.short_planes,
            rest=sweep.rest if sweep else 0,
        )
        m.submodules.scanner = scanner = Scanner(
            slots.step, size.columns, size.rows, read_clocks=size.read_clocks, latency=store.latency
        )
        wiring.connect(m, levels, writer.pixels)
        wiring.connect(m, writer.write, store.write)
        wiring.connect(m, slots.steps, scanner.steps)
        wiring.connect(m, scanner.read, store.read)
        m.d.comb += scanner.run.eq(store.filled)

        bits: list[Signal] = []
        for led in range(self.pixel_leds):
            for band in store.colors:
                selector = (Comparator if compare else PlaneSelector)(self.depth, slots.step)
                m.submodules[f"selector_{len(bits)}"] = selector
                m.d.comb += [selector.level.eq(band[led]), selector.step.eq(scanner.line.step)]
                bits.append(selector.bit)
        if sweep:
            self._drive_pins(m, sweep, scanner, bits, store.latency)
            return m
        if self.table.cell == "latch":
            matrices = self._latch_matrices(m, scanner, bits)
        else:
            matrices = self._shift_latch_matrices(m, scanner, bits, enable=store.filled)
        connect_wide(m, led_ports(self), [x for matrix in matrices for x in led_ports(matrix)])
        return m

    def _drive_pins(
        self, m: Module, sweep: Sweep, scanner: Scanner, bits: list[Signal], latency: int
    ) -> None:
        step = scanner.steps.payload
        m.submodules.driver = driver = ChainDriver(
            sweep, step.shape(), self.matrix.signature, first_shift=1 + latency
        )
        wiring.connect(m, scanner.line, driver.line)
        expose(m, self, driver, "brightness", "matrix")
        slot_ends = scanner.steps.ready & (step.row == sweep.lines - 1)
        m.d.comb += [
            driver.run.eq(scanner.run),
            driver.bits.eq(Cat(bits)),
            driver.slot_ends.eq(delayed(m, slot_ends, latency)),
            driver.refresh_ends.eq(delayed(m, scanner.read.refresh_end, latency)),
        ]

    def _latch_matrices(self, m: Module, scanner: Scanner, bits: list[Signal]) -> list[CellMatrix]:
        width, height = self._size
        matrices = [CellMatrix(LatchCell, width, height) for _ in bits]
        for index, (bit, matrix) in enumerate(zip(bits, matrices, strict=True)):
            m.submodules[f"columns_{index}"] = register = ColumnRegister(width)
            m.submodules[f"rows_{index}"] = rows = RowScanner(height)
            m.submodules[f"matrix_{index}"] = matrix
            m.d.comb += [
                register.bit.eq(bit),
                register.shift.eq(scanner.line.shift),
                register.transfer.eq(scanner.line.transfer),
                rows.enable.eq(register.loaded),
                rows.line_sync.eq(register.loaded),
                matrix.rows.eq(rows.rows),
                matrix.column.eq(register.columns),
            ]
        return matrices

    def _shift_latch_matrices(
        self, m: Module, scanner: Scanner, bits: list[Signal], enable: Signal
    ) -> list[CellMatrix]:
        sweep_ends = scanner.line.transfer & (scanner.line.step.row == self._size[1] - 1)
        latch = delayed(m, sweep_ends, 1)
        matrices = [CellMatrix(ShiftLatchCell, *self._size) for _ in bits]
        for index, (bit, matrix) in enumerate(zip(bits, matrices, strict=True)):
            m.submodules[f"matrix_{index}"] = matrix
            m.d.comb += [
                matrix.data.eq(bit),
                matrix.shift.eq(scanner.line.shift),
                matrix.latch.eq(latch),
                matrix.enable.eq(enable),
            ]
        return matrices
