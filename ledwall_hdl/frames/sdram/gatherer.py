"""Fetches a chunk of a row from the canvas, wherever the wall's map says that its pixels are."""

import numpy as np
from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed, held
from ...blocks.raster import Pass, Position
from ...blocks.streams import RGB
from ...wall.plan.sdram.layout import SdramLayout
from ..tiled_table import STAGES, look_up_tiled
from .bus import bus_port
from .sides import LOOK_UP_CLOCKS, side_look_up


def chunk_reads(words: int, bits: int) -> wiring.Signature:
    """`data` is the word at `address`, after two cycles in which `enable` is high."""
    return wiring.Signature({"address": Out(range(words)), "enable": Out(1), "data": In(bits)})


def answer_reads(m: Module, reads: wiring.PureInterface, memory: Memory) -> None:
    port = memory.read_port()
    m.d.comb += [port.addr.eq(reads.address), port.en.eq(reads.enable)]
    m.d.comb += reads.data.eq(held(m, port.data, 1, reads.enable))


class Gatherer(wiring.Component):
    """From `start` until `done`, reads `chunk` of `row` from the `pushed` sides, lane by lane.

    Each pixel shows as `color`, with its `lane` and `column`, while `arrives`. Afterwards `pixels`
    has them all, column by column. A place without a pixel is black.
    """

    start: Signal
    row: Signal
    chunk: Signal
    done: Signal
    pushed: wiring.PureInterface
    bus: wiring.PureInterface
    arrives: Signal
    color: data.View
    lane: Signal
    column: Signal
    pixels: wiring.PureInterface

    def __init__(self, layout: SdramLayout) -> None:
        self._layout = layout
        super().__init__(
            {"start": In(1), "row": In(range(layout.rows)), "chunk": In(range(layout.chunks))}
            | {"done": Out(1), "pushed": Out(side_look_up(layout.segments))}
            | {"bus": Out(bus_port(layout.words)), "arrives": Out(1), "color": Out(RGB)}
            | {"lane": Out(range(layout.lanes))}
            | {"column": Out(range(layout.chunks * layout.chunk_columns))}
            | {"pixels": In(chunk_reads(layout.chunk_pixels, RGB.size))}
        )

    def _place(self, m: Module, at: Position, moving: Value) -> tuple[Value, Value, Value]:
        """The x and the y of a pixel, and whether there is one, after `STAGES` moves."""
        layout, rows = self._layout, 1 << len(self.row)
        (x, y), y_bits = layout.pixels, (layout.plan.wall.height - 1).bit_length()
        table = np.where(x < 0, 0, x | (y | 1 << y_bits) << layout.x_bits)
        table = np.pad(table, ((0, 0), (0, rows - layout.rows), (0, 0)), "edge")
        m.submodules.places = tables = Module()
        found = look_up_tiled(
            tables,
            table.reshape(layout.lanes * rows, -1),
            layout.areas(rows),
            Cat(at.x, self.chunk),
            Cat(self.row, at.y),
            moving,
        )
        return found[: layout.x_bits], found[layout.x_bits : -1], found[-1]

    def elaborate(self, platform: Platform | None) -> Module:
        m, layout, requests = Module(), self._layout, self.bus.requests
        moving = requests.ready
        at = Pass(m, layout.chunk_columns, layout.lanes, self.start, moving)
        place = self._place(m, at, moving)
        m.d.comb += [self.pushed.segment.eq(layout.segment(*place[:2]))]
        m.d.comb += self.pushed.enable.eq(moving)
        x, y, covered = (held(m, part, LOOK_UP_CLOCKS, moving) for part in place)
        address = Mux(covered, layout.canvas_word(x, y, self.pushed.side), layout.black_word)
        m.d.comb += requests.payload.address.eq(held(m, address, 1, moving))
        valid = Signal(STAGES + LOOK_UP_CLOCKS + 1)
        with m.If(moving):
            m.d.sync += valid.eq(Cat(at.running, valid))
        m.d.comb += requests.valid.eq(valid[-1])
        m.d.sync += self.bus.claim.eq(at.running | valid.any())

        m.d.sync += self.arrives.eq(self.bus.answered)
        came = Position(m, layout.chunk_columns, layout.lanes, self.arrives)
        m.submodules.pixels = pixels = Memory(shape=RGB.size, depth=layout.chunk_pixels, init=[])
        write = pixels.write_port()
        m.d.comb += [
            self.color.eq(held(m, self.bus.answer[: RGB.size])),
            self.lane.eq(came.y),
            self.column.eq(Cat(came.x, self.chunk)),
            Cat(write.addr, write.data, write.en).eq(Cat(came.y, came.x, self.color, self.arrives)),
            self.done.eq(delayed(m, self.arrives & came.frame_ends, 1)),
        ]
        answer_reads(m, self.pixels, pixels)
        return m
