"""The RAM scanner of UA 38680 on HUB75 panels."""

from amaranth import Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.counters import delayed, held
from ..blocks.ram_scanned.scanner import Scanner
from ..blocks.raster import Raster
from ..blocks.rom import look_up
from ..blocks.streams import RGB, pixel_stream
from ..frames.current_limiter import CurrentLimiter
from ..frames.placer import Placer
from ..frames.plane_bits import PlaneBits
from ..frames.storage import BlockStorage, Storage
from ..frames.store import FrameStore
from ..panels.chip_commands import ChipCommands
from ..panels.dimmer import Dimmer, PulseTable
from ..panels.hub75_driver import Hub75Driver, hub75_pins
from ..panels.piece_sequencer import PieceSequencer
from ..panels.refresh_timer import RefreshTimer
from ..panels.row_address import RowAddress
from ..wall import Plan
from ..wall.panels.chips import CHIP_BITS
from ..wall.plan.clocks import row_quarter_clocks
from ..wall.plan.current import Current
from ..wall.plan.store import StorePlan, plain_store
from .joints import expose
from .stored import StoredWall

FAST_MHZ = 60  # above this, a block RAM and the logic behind it do not fit into one cycle


class StoredPanels(StoredWall):
    """From `write` and `brightness` to the `hub75` connector.

    If the schedule has `spare` time, a `RefreshTimer` begins each refresh, by `sync` and `delay`.
    """

    def __init__(
        self,
        plan: Plan,
        store: StorePlan,
        storage: type[Storage] = BlockStorage,
        *,
        dimmer: bool = True,
    ) -> None:
        if plan.wall.panel is None or plan.schedule is None:
            raise ValueError("the plan must be of a [panel]")
        self._plan, self._panel, self._schedule = plan, plan.wall.panel, plan.schedule
        self._current, self._fast = Current(plan), plan.wall.timing.clock_mhz > FAST_MHZ
        shifted, cabling = plan.shift_map(), plan.wall.cabling
        places = shifted.row * store.columns + shifted.column, shifted.lane
        if not dimmer and (self._current.is_limited or plan.brightness_scale is not None):
            raise ValueError("[power] budget_a and [camera] max_brightness need the dimmer")
        self._store_plan, self._dimmer = store, dimmer
        self._timer = RefreshTimer(plan.schedule.period) if plan.schedule.spare else None
        timer = self._timer.signature.members if self._timer else {}
        super().__init__(
            Placer(RGB, store, places, [tile.area for tile in cabling.shown]),
            FrameStore(RGB, store, storage, fast=self._fast, counted=self._current.is_limited),
            {
                "brightness": In(8, init=plan.wall.picture.brightness),
                "hub75": Out(hub75_pins(cabling.cables)),
                **{name: timer[name] for name in ("sync", "delay") if timer},
            },
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m, store = super().elaborate(platform), self._store
        wall, schedule, timing = self._plan.wall, self._schedule, self._schedule.timing
        m.submodules.pieces = pieces = PieceSequencer(schedule)
        m.submodules.planes = planes = PlaneBits(self._plan, pieces.step, fast=self._fast)
        m.submodules.scanner = scanner = Scanner(
            pieces.step,
            timing.columns,
            schedule.rows,
            read_clocks=timing.shift_clocks,
            latency=store.latency + planes.latency,
        )
        rows = RowAddress(self._panel.addressing, schedule.rows, row_quarter_clocks(wall.timing))
        m.submodules.driver = driver = Hub75Driver(
            schedule, pieces.step, rows, wall.cabling.cables, inverted=self._panel.inverted_data
        )
        wiring.connect(m, pieces.steps, scanner.steps)
        wiring.connect(m, scanner.read, store.read)
        wiring.connect(m, driver.pins, wiring.flipped(self.hub75))
        m.d.comb += [
            scanner.run.eq(store.filled & rows.ready),
            planes.colors.eq(store.colors),
            planes.column.eq(held(m, store.read.column, store.latency - 1)),
            planes.load.eq(delayed(m, store.read.enable, store.latency)),
            planes.step.eq(scanner.line.step),
            driver.ticks.eq(self._dimmed(m, scanner.line, self._within_budget(m, planes.latency))),
        ]
        if timer := self._timer:
            m.submodules.timer = timer
            expose(m, self, timer, "sync", "delay")
            m.d.comb += [timer.ends.eq(scanner.read.refresh_end), timer.ready.eq(scanner.read.due)]
            with m.If(timer.waiting):
                m.d.comb += [scanner.steps.valid.eq(0), pieces.steps.ready.eq(0)]
        self._shift_out(m, planes.bits, scanner, driver)
        return m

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

    def _within_budget(self, m: Module, latency: int) -> Value:
        current, scale = self._current, self._plan.brightness_scale
        asked = self.brightness if scale is None else look_up(m, "scale", scale, self.brightness)
        if not current.is_limited:
            return asked
        m.submodules.limiter = limiter = CurrentLimiter(
            self._plan.tints, self._store_plan, current.white_levels, current.budget
        )
        wiring.connect(m, self._store.census, limiter.census)
        m.d.comb += limiter.shown.eq(delayed(m, self._store.swapped, latency - 1))
        m.d.comb += limiter.asked.eq(asked)
        return limiter.brightness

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


class Hub75Core(wiring.Component):
    """A double-buffered wall of HUB75 panels, from `pixels` to the `hub75` connector.

    The panels are dark until the first whole frame. A frame is shown from the first refresh
    after its last pixel, and `pixels` waits until then; one of the wrong shape is never shown.
    Light is proportional to `brightness`, and 255 is full; a current budget may lower it.
    Without the `dimmer`, the core is smaller, and always at full brightness.
    """

    pixels: stream.Interface
    brightness: Signal
    hub75: wiring.PureInterface

    def __init__(
        self, plan: Plan, *, storage: type[Storage] = BlockStorage, dimmer: bool = True
    ) -> None:
        wall = plan.wall
        self._panels = StoredPanels(plan, plain_store(plan), storage, dimmer=dimmer)
        self._raster = Raster(RGB, wall.width, wall.line_order, eager=not storage.SHARES_PORT)
        pins = {name: self._panels.pins[name] for name in ("brightness", "hub75")}
        super().__init__({"pixels": In(pixel_stream()), **pins})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.raster, m.submodules.panels = self._raster, self._panels
        expose(m, self, self._raster, "pixels")
        wiring.connect(m, self._raster.write, self._panels.write)
        expose(m, self, self._panels, "brightness", "hub75")
        return m
