"""The RAM scanner of UA 38680 on HUB75 panels that show bit planes."""

from amaranth import Cat, Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import wiring

from ...blocks.counters import held
from ...blocks.ram_scanned.scanner import Scanner
from ...frames.plane_bits import PlaneBits
from ...frames.sdram.store import SdramStore
from ...frames.storage import Storage
from ...panels.chip_commands import ChipCommands
from ...panels.dimmer import Dimmer, PulseTable
from ...panels.hub75_driver import Hub75Driver
from ...panels.piece_sequencer import PieceSequencer
from ...wall import Plan
from ...wall.panels.chips import CHIP_BITS
from ...wall.plan.sdram.layout import SdramLayout
from ...wall.plan.store import StorePlan
from .stored_panels import StoredPanels


class PlanePanels(StoredPanels):
    """Each step of the schedule shifts one plane of a row, and lights it for its time."""

    def __init__(
        self, plan: Plan, store: StorePlan | SdramLayout, storage: type[Storage], *, dimmer: bool
    ) -> None:
        if plan.schedule is None:
            raise ValueError("the plan must be of a [panel]")
        self._schedule = plan.schedule
        super().__init__(plan, store, storage, dimmer=dimmer, spare=plan.schedule.spare)

    def elaborate(self, platform: Platform | None) -> Module:
        m, store = super().elaborate(platform), self._store
        wall, schedule, timing = self._plan.wall, self._schedule, self._schedule.timing
        m.submodules.pieces = pieces = PieceSequencer(schedule)
        planes = None
        if not isinstance(store, SdramStore):
            m.submodules.planes = planes = PlaneBits(self._plan, pieces.step, fast=self._fast)
        latency = planes.latency if planes else 1
        m.submodules.scanner = scanner = Scanner(
            pieces.step,
            timing.columns,
            schedule.rows,
            read_clocks=timing.shift_clocks,
            latency=store.latency + latency,
        )
        rows = self._row_address()
        m.submodules.driver = driver = Hub75Driver(
            schedule, pieces.step, rows, wall.cabling.cables, inverted=self._panel.inverted_data
        )
        wiring.connect(m, pieces.steps, scanner.steps)
        wiring.connect(m, scanner.read, store.read)
        wiring.connect(m, driver.pins, wiring.flipped(self.hub75))
        m.d.comb += scanner.run.eq(store.filled & rows.ready)
        if planes:
            self._feed(m, planes)
            m.d.comb += planes.step.eq(scanner.line.step)
        m.d.comb += driver.ticks.eq(self._dimmed(m, scanner.line, self._within_budget(m, latency)))
        self._keep_time(m, pieces.steps, scanner)
        self._shift_out(m, planes.bits if planes else self._read_ahead(m), scanner, driver)
        return m

    def _read_ahead(self, m: Module) -> Value:
        """Play the schedule a second time, for a store that holds planes. Returns its bits."""
        m.submodules.pieces_ahead = pieces = PieceSequencer(self._schedule)
        spans, step = self._store.spans, pieces.steps.payload
        m.d.comb += [
            spans.valid.eq(pieces.steps.valid & ~step.idle),
            pieces.steps.ready.eq(spans.ready | step.idle),
            spans.payload.eq(Cat(step.row, step.select, step.last)),
        ]
        return held(m, self._store.column)

    def _dimmed(self, m: Module, line: wiring.PureInterface, brightness: Value) -> Value:
        """The ticks of each line's pulse, worked out while the line is shifted."""
        timing, pulses = self._schedule.timing, self._schedule.pulses
        # The driver takes them a shift period after the panel goes dark.
        clocks = (timing.columns - timing.latch_width) * timing.shift_clocks
        dimmer = (
            Dimmer(pulses, clocks, self._schedule.places) if self._dimmer else PulseTable(pulses)
        )
        m.submodules.dimmer = dimmer
        begun = Signal()
        with m.If(line.shift):
            m.d.sync += begun.eq(~line.transfer)
        m.d.comb += [
            dimmer.brightness.eq(brightness),
            dimmer.start.eq(line.shift & ~begun),
            dimmer.pulse.eq(line.step.pulse),
            dimmer.last.eq(line.step.last),
        ]
        return dimmer.ticks

    def _shift_out(self, m: Module, bits: Value, scanner: Scanner, driver: Hub75Driver) -> None:
        line, chip = scanner.line, self._panel.chip
        if chip.commands:
            # Each chip's colour is that of the last of its outputs to be shifted in.
            by_chip = self._plan.tints.colors[:, ::-CHIP_BITS].repeat(2, axis=0).swapaxes(1, 2)
            colors = ["".join("rgb"[x] for x in pin) for lane in by_chip for pin in lane]
            m.submodules.commands = commands = ChipCommands(
                chip, line.step.shape(), self._schedule.timing.columns, colors
            )
            wiring.connect(m, line, commands.line)
            m.d.comb += [commands.bits.eq(bits), driver.latch.eq(commands.latch)]
            line, bits = commands.out, commands.out_bits
        wiring.connect(m, line, driver.line)
        m.d.comb += driver.bits.eq(bits)
