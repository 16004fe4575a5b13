"""The same scanner on HUB75 panels whose chips store a frame and make their own pulses."""

from amaranth import Cat, Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring

from ...blocks.counters import held
from ...blocks.ram_scanned.scanner import Scanner
from ...blocks.raster import Position
from ...frames.grey_words import GreyWords
from ...frames.sdram.store import SdramStore
from ...frames.storage import Storage
from ...panels.self_pwm.driver import SelfPwmDriver
from ...panels.self_pwm.sequencer import UploadSequencer
from ...panels.self_pwm.word_dimmer import WordDimmer, WordLatch
from ...wall.plan.sdram.layout import SdramLayout
from ...wall.plan.self_pwm.light import SelfPwmPlan
from ...wall.plan.store import StorePlan
from .stored_panels import StoredPanels

TRANSFER_BITS = 4  # a chip's 16 outputs get their words one transfer after another


class SelfPwmPanels(StoredPanels):
    """Each step of the schedule shifts a word into every chip of a chain."""

    def __init__(
        self,
        plan: SelfPwmPlan,
        store: StorePlan | SdramLayout,
        storage: type[Storage],
        *,
        dimmer: bool,
    ) -> None:
        self._upload, places = plan.upload, plan.places * dimmer
        spare, dark = plan.upload.spare, plan.upload.scan.inverted
        super().__init__(plan, store, storage, dimmer=dimmer, spare=spare, dark=dark)
        self._words = GreyWords(plan, places, fast=self._fast)
        pins, low_zeros = len(self._words.words), plan.tuning.cycle.low_zeros
        self._scaling = (
            WordDimmer(pins, low_zeros, places) if dimmer else WordLatch(pins, low_zeros)
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m, store, upload = super().elaborate(platform), self._store, self._upload
        m.submodules.words = words = self._words
        m.submodules.lines = lines = UploadSequencer(upload)
        m.submodules.scanner = scanner = Scanner(
            lines.step,
            upload.chips,
            upload.lines,
            read_clocks=upload.word_clocks,
            latency=store.latency + words.latency - 1,
        )
        rows, inverted = self._row_address(), self._panel.inverted_data
        m.submodules.driver = driver = SelfPwmDriver(
            upload, lines.commands, lines.step, rows, self._scaling, inverted=inverted
        )
        wiring.connect(m, lines.steps, scanner.steps)
        wiring.connect(m, scanner.line, driver.line)
        wiring.connect(m, driver.pins, wiring.flipped(self.hub75))
        self._feed(m, words)
        self._keep_time(m, lines.steps, scanner)

        read, step, ready = scanner.read, scanner.line.step, Signal()
        m.d.sync += ready.eq(ready | driver.idle)
        m.d.comb += [
            scanner.run.eq(ready),
            lines.filled.eq(store.filled),
            store.read.column.eq(Cat(read.row[:TRANSFER_BITS], read.column)),
            store.read.row.eq(read.row[TRANSFER_BITS:]),
            *(
                getattr(store.read, x).eq(getattr(read, x))
                for x in ("due", "enable", "refresh_end")
            ),
            words.replaced.eq(held(m, step.zeros | (step.command != 0))),
            words.others.eq(driver.command_words),
            driver.words.eq(words.words),
            driver.brightness.eq(self._within_budget(m, words.latency)),
        ]
        if isinstance(store, SdramStore):
            self._read_ahead(m, store)
            m.d.comb += store.read.enable.eq(read.enable & (lines.steps.payload.command == 0))
        return m

    def _read_ahead(self, m: Module, store: SdramStore) -> None:
        """Tell the store the order of an upload."""
        spans, span = store.spans, store.spans.payload
        at = Position(m, self._upload.chips, self._upload.lines, spans.ready)
        m.d.comb += [spans.valid.eq(1), span.last.eq(at.frame_ends)]
        m.d.comb += [
            span.part.eq(Cat(at.y[:TRANSFER_BITS], at.x)),
            span.row.eq(at.y[TRANSFER_BITS:]),
        ]
