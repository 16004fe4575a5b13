"""The RAM scanner of UA 38680 on HUB75 panels, with the split-plane schedule."""

from itertools import chain, product

from amaranth import Cat, Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.counters import delayed
from ..blocks.curve_table import CurveTable, levels_in_turn
from ..blocks.ram_scanned.plane_selector import PlaneSelector
from ..blocks.ram_scanned.scanner import Scanner
from ..blocks.streams import COLOR_FIELDS, RGB, pixel_stream
from ..frames.buffers import FrameRam
from ..frames.current_limiter import CurrentLimiter
from ..frames.frame_writer import FrameWriter
from ..frames.storage import DualPortStorage, Storage
from ..light.curves import Ints
from ..panels.chip_commands import ChipCommands
from ..panels.hub75_driver import Hub75Driver, hub75_pins
from ..panels.piece_sequencer import PieceSequencer
from ..panels.row_address import RowAddress
from ..wall import Plan
from ..wall.plan.clocks import row_quarter_clocks

FAST_MHZ = 60  # above this, a block RAM and the logic behind it do not fit into one cycle
MAX_TURNS = 4  # lanes to a curve table; each adds a cycle to the pipeline


class Hub75Core(wiring.Component):
    """A double-buffered wall of HUB75 panels, from `pixels` to the `hub75` connector.

    The panels are dark until the first whole frame. A frame is shown from the first refresh
    after its last pixel, and `pixels` waits until then; one of the wrong shape is never shown.
    Light is proportional to `brightness`, and 255 is full; a current budget may lower it.
    """

    PATCHED = False

    pixels: stream.Interface
    brightness: Signal
    hub75: wiring.PureInterface

    def __init__(self, plan: Plan, *, storage: type[Storage] = DualPortStorage) -> None:
        if plan.wall.panel is None or plan.schedule is None:
            raise ValueError("the plan must be of a [panel]")
        self._plan, self._panel, self._schedule = plan, plan.wall.panel, plan.schedule
        self._storage, self._fast = storage, plan.wall.timing.clock_mhz > FAST_MHZ
        # A table for each of 48 pins would be most of the core, so lanes share them if they can.
        shared = plan.wall.layout.parallel > 1
        self._turns = min(plan.schedule.timing.shift_clocks, MAX_TURNS) if shared else 1
        self._curve_latency = CurveTable.latency(self._fast) + self._turns - 1
        super().__init__(
            {
                **self._input(),
                "brightness": In(8, init=plan.wall.picture.brightness),
                "hub75": Out(hub75_pins(plan.wall.layout.parallel)),
            }
        )

    def _input(self) -> dict[str, wiring.Member]:
        return {"pixels": In(pixel_stream())}

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        wall, schedule, timing = self._plan.wall, self._schedule, self._schedule.timing
        cables = wall.layout.parallel
        size = timing.columns, schedule.rows, 2 * cables  # a lane for each half of each cable
        m.submodules.ram = ram = FrameRam(
            RGB, *size, double=True, patched=self.PATCHED, storage=self._storage
        )
        m.submodules.pieces = pieces = PieceSequencer(schedule)
        m.submodules.scanner = scanner = Scanner(
            pieces.step,
            timing.columns,
            schedule.rows,
            read_clocks=timing.shift_clocks,
            latency=ram.latency + self._curve_latency,
        )
        rows = RowAddress(self._panel.addressing, schedule.rows, row_quarter_clocks(wall.timing))
        m.submodules.driver = driver = Hub75Driver(
            schedule, pieces.step, rows, cables, inverted=self._panel.inverted_data
        )
        wiring.connect(m, pieces.steps, scanner.steps)
        wiring.connect(m, scanner.read, ram.read)
        wiring.connect(m, driver.pins, wiring.flipped(self.hub75))
        m.d.comb += scanner.run.eq(ram.filled & rows.ready)

        places = self._plan.places()
        words = places.row * timing.columns + places.column
        self._write_within_budget(m, self._writer(m, ram, size, (words, places.lane)), ram, driver)
        self._shift_out(m, self._select_bits(m, ram, scanner), scanner, driver)
        return m

    def _writer(
        self, m: Module, ram: FrameRam, size: tuple[int, int, int], places: tuple[Ints, Ints]
    ) -> stream.Interface:
        """The writes that the input makes."""
        m.submodules.writer = writer = FrameWriter(
            RGB, *size, places, eager=not self._storage.SHARES_PORT
        )
        wiring.connect(m, wiring.flipped(self.pixels), writer.pixels)
        return writer.write

    def _write_within_budget(
        self, m: Module, write: stream.Interface, ram: FrameRam, driver: Hub75Driver
    ) -> None:
        budget, white = self._plan.level_budget, self._plan.white_levels
        if budget is None or not self._plan.limits_current:
            wiring.connect(m, write, ram.write)
            m.d.comb += driver.brightness.eq(self.brightness)
            return
        m.submodules.limiter = limiter = CurrentLimiter(
            write.signature, self._plan.color_levels, white, budget
        )
        wiring.connect(m, write, limiter.pixels)
        wiring.connect(m, limiter.write, ram.write)
        m.d.comb += [
            limiter.swapped.eq(delayed(m, ram.swapped, self._curve_latency - 1)),
            limiter.asked.eq(self.brightness),
            driver.brightness.eq(limiter.brightness),
        ]

    def _levels(self, m: Module, ram: FrameRam) -> dict[str, list[Value]]:
        """For each colour, every lane's level."""
        lanes, depth, turns = list(ram.colors), self._plan.wall.picture.depth, self._turns
        curves = self._plan.color_levels
        load = delayed(m, ram.read.enable, ram.latency * (turns > 1))
        levels: dict[str, list[Value]] = {color: [] for color in self._panel.color_order}
        for number, (first, color) in enumerate(product(range(0, len(lanes), turns), levels)):
            m.submodules[f"curve_{number}"] = table = CurveTable(
                curves[color], depth, registered=self._fast
            )
            codes = [lane[COLOR_FIELDS[color]] for lane in lanes[first : first + turns]]
            levels[color] += levels_in_turn(m, table, codes, load, turns)
        return levels

    def _select_bits(self, m: Module, ram: FrameRam, scanner: Scanner) -> Value:
        """For each data pin, the bit that the step shows of its pixel's level."""
        step, bits = scanner.line.step, []
        for pin, level in enumerate(chain(*zip(*self._levels(m, ram).values(), strict=True))):
            m.submodules[f"selector_{pin}"] = selector = PlaneSelector(len(level), step.shape())
            m.d.comb += [selector.level.eq(level), selector.step.eq(step)]
            bits.append(selector.bit)
        return Cat(bits)

    def _shift_out(self, m: Module, bits: Value, scanner: Scanner, driver: Hub75Driver) -> None:
        line, chip = scanner.line, self._panel.chip
        if chip.commands:
            colors = self._panel.color_order * (len(bits) // 3)
            m.submodules.commands = commands = ChipCommands(
                chip, line.step.shape(), self._schedule.timing.columns, colors
            )
            wiring.connect(m, line, commands.line)
            m.d.comb += [commands.bits.eq(bits), driver.latch.eq(commands.latch)]
            line, bits = commands.out, commands.out_bits
        wiring.connect(m, line, driver.line)
        m.d.comb += driver.bits.eq(bits)
