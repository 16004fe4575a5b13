"""The RAM scanner of UA 38680 on HUB75 panels, with the split-plane schedule."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.curve_table import CurveTable
from ..blocks.frame_ram import FrameRam
from ..blocks.hub75_driver import Hub75Driver, hub75_pins
from ..blocks.piece_sequencer import PieceSequencer
from ..blocks.plane_selector import PlaneSelector
from ..blocks.raster import Raster
from ..blocks.scanner import Scanner
from ..blocks.storage import DualPortStorage, Storage
from ..blocks.streams import RGB, pixel_stream
from ..wall import Plan

_FIELDS = {"r": "red", "g": "green", "b": "blue"}


class Hub75Core(wiring.Component):
    """A double-buffered wall of HUB75 panels, from `pixels` to the `hub75` connector.

    The panels are dark until the first whole frame. A frame is shown from the first refresh
    after its last pixel, and `pixels` waits until then; one of the wrong shape is never shown.
    Light is proportional to `brightness`, and 255 is full.
    """

    pixels: stream.Interface
    brightness: Signal
    hub75: wiring.PureInterface

    def __init__(self, plan: Plan, *, storage: type[Storage] = DualPortStorage) -> None:
        if plan.wall.panel is None or plan.schedule is None:
            raise ValueError("the plan must be of a [panel]")
        self._plan, self._panel, self._schedule = plan, plan.wall.panel, plan.schedule
        self._storage = storage
        super().__init__(
            {
                "pixels": In(pixel_stream()),
                "brightness": In(8, init=255),
                "hub75": Out(hub75_pins(plan.wall.layout.parallel)),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        wall, timing, rows = self._plan.wall, self._schedule.timing, self._schedule.rows
        cables, depth = wall.layout.parallel, wall.picture.depth
        size = timing.columns, rows, 2 * cables  # a lane for each half of each cable's panels
        m.submodules.raster = raster = Raster(RGB, *size)
        m.submodules.ram = ram = FrameRam(RGB, *size, double=True, storage=self._storage)
        m.submodules.pieces = pieces = PieceSequencer(self._schedule)
        m.submodules.scanner = scanner = Scanner(
            pieces.step,
            timing.columns,
            rows,
            read_clocks=timing.shift_clocks,
            latency=ram.latency + CurveTable.LATENCY,
        )
        m.submodules.driver = driver = Hub75Driver(
            timing, pieces.step, self._schedule.longest_span, cables
        )
        wiring.connect(m, wiring.flipped(self.pixels), raster.pixels)
        wiring.connect(m, raster.placed, ram.write)
        wiring.connect(m, pieces.steps, scanner.steps)
        wiring.connect(m, scanner.read, ram.read)
        wiring.connect(m, scanner.line, driver.line)
        wiring.connect(m, driver.pins, wiring.flipped(self.hub75))
        m.d.comb += [scanner.run.eq(ram.filled), driver.brightness.eq(self.brightness)]

        codes = [lane[_FIELDS[color]] for lane in ram.colors for color in self._panel.color_order]
        for pin, code in enumerate(codes):
            m.submodules[f"curve_{pin}"] = curve = CurveTable(self._plan.levels, depth)
            m.submodules[f"selector_{pin}"] = selector = PlaneSelector(depth, pieces.step)
            m.d.comb += [
                curve.code.eq(code),
                selector.level.eq(curve.level),
                selector.step.eq(scanner.line.step),
                driver.bits[pin].eq(selector.bit),
            ]
        return m
