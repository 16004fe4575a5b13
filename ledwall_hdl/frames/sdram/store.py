"""The frame store in SDRAM: a canvas that is written, and buffers in the order of shifting."""

from amaranth import Array, Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import Out

from ...blocks.counters import delayed, wrapped
from ...blocks.ports import expose
from ...blocks.raster import Position
from ...blocks.streams import RGB
from ...wall.plan.sdram.layout import BUFFERS, SdramLayout
from ...wall.plan.store import plain_store
from ..current_limiter import census
from .bus import SdramBus
from .canvas import Canvas
from .chunk_writer import ChunkWriter
from .controller import SdramController
from .gatherer import Gatherer
from .memory_test import MemoryTest
from .plane_maker import PlaneMaker
from .read_ahead import ReadAhead

SDRAM_PORTS = "sdram", "sdram_passed", "sdram_failed"


class SdramStore(wiring.Component):
    """A lasting picture that is written by `x` and `y`, and read as a `ReadAhead` describes.

    Each push is made into a buffer, a chunk at a time, in the time that scan and writes leave on
    the bus. Buffers are shown in turn, each from the start of a refresh. Nothing is written until
    the memory has passed its test, so if that has failed, the store is never `filled`.
    """

    write: stream.Interface
    hurry: Signal
    spans: stream.Interface
    read: wiring.PureInterface
    column: Signal
    filled: Signal
    swapped: Signal
    census: wiring.PureInterface
    sdram: wiring.PureInterface
    sdram_passed: Signal
    sdram_failed: Signal

    latency = 1

    def __init__(self, layout: SdramLayout) -> None:
        wall = layout.plan.wall
        assert wall.board.kind.sdram is not None
        self._layout, self._canvas, self._ahead = layout, Canvas(layout), ReadAhead(layout)
        self._controller = SdramController(wall.board.kind.sdram.banks, 5, wall.timing.clock_mhz)
        self._passed_on = (
            (self._canvas, ("write", "hurry")),
            (self._ahead, ("spans", "read", "column", "filled", "swapped")),
        )
        super().__init__(
            {name: x.signature.members[name] for x, names in self._passed_on for name in names}
            | {"census": Out(census(RGB, plain_store(layout.plan)))}
            | {"sdram": self._controller.signature.members["pins"]}
            | {"sdram_passed": Out(1), "sdram_failed": Out(1)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m, layout, controller = Module(), self._layout, self._controller
        m.submodules.canvas, m.submodules.ahead = canvas, ahead = self._canvas, self._ahead
        m.submodules.bus = bus = SdramBus(controller, layout.words)
        m.submodules.test = test = MemoryTest(layout.words, layout.buffer_start(0))
        m.submodules.gatherer = gatherer = Gatherer(layout)
        for block, names in self._passed_on:
            expose(m, self, block, *names)
        wiring.connect(m, controller.pins, wiring.flipped(self.sdram))
        wiring.connect(m, gatherer.pushed, canvas.pushed)
        m.d.comb += [test.started.eq(controller.started), controller.delay.eq(test.delay)]
        m.d.comb += [self.sdram_passed.eq(test.passed), self.sdram_failed.eq(test.failed)]
        m.d.comb += canvas.zeroed.eq(test.passed)

        reads, gathered = gatherer.pixels, gatherer.done
        if layout.planes:
            m.submodules.planes = planes = PlaneMaker(layout)
            wiring.connect(m, planes.pixels, reads)
            m.d.comb += [planes.start.eq(gathered), planes.chunk.eq(gatherer.chunk)]
            reads, gathered = planes.records, planes.done
        m.submodules.writer = writer = ChunkWriter(layout, reads.signature.flip())
        wiring.connect(m, writer.reads, reads)
        m.d.comb += writer.start.eq(gathered)
        by_rank = test.bus, ahead.bus, canvas.bus, gatherer.bus, writer.bus
        for client, port in zip(by_rank, bus.ports, strict=True):
            wiring.connect(m, client, port)
        self._count(m, gatherer, self._make_buffers(m, gatherer, writer))
        return m

    def _make_buffers(self, m: Module, gatherer: Gatherer, writer: ChunkWriter) -> Value:
        """Returns the strobe after a buffer's last chunk was gathered."""
        layout, canvas, waiting = self._layout, self._canvas, self._ahead.waiting
        at = Position(m, layout.chunks, layout.rows, writer.done)
        m.d.comb += Cat(gatherer.chunk, gatherer.row).eq(Cat(at.x, at.y))
        m.d.sync += gatherer.start.eq(canvas.frame | writer.done & ~at.frame_ends)
        busy, made, buffer = Signal(), Signal(), Signal(range(BUFFERS))
        m.d.comb += [
            canvas.free.eq(~busy),
            self.census.swap.eq(made & ~waiting & ~self.census.hold),
        ]
        with m.If(canvas.frame):
            starts = Array(layout.buffer_start(n) for n in range(BUFFERS))
            m.d.sync += [busy.eq(1), writer.address.eq(starts[buffer])]
        with m.Elif(writer.done):
            to_next_row = layout.row_words - layout.line_words + layout.piece_words
            step = Mux(at.line_ends, to_next_row, layout.piece_words)
            m.d.sync += [writer.address.eq(writer.address + step), made.eq(at.frame_ends)]
        with m.If(self.census.swap):
            m.d.sync += [busy.eq(0), made.eq(0), waiting.eq(1), buffer.eq(wrapped(buffer, BUFFERS))]
        with m.Elif(self.swapped):
            m.d.sync += waiting.eq(0)
        return delayed(m, gatherer.done & at.frame_ends, 1)

    def _count(self, m: Module, gatherer: Gatherer, last: Value) -> None:
        """Every row has its panels' white balances in the same columns, so all count as row 0."""
        out = self.census
        m.d.comb += [out.color.eq(gatherer.color), out.valid.eq(gatherer.arrives)]
        m.d.comb += [out.word.eq(gatherer.column), out.lane.eq(gatherer.lane)]
        m.d.comb += [out.first.eq(self._canvas.frame), out.last.eq(last)]
