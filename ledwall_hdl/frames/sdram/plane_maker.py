"""Turns a chunk of codes into bit planes, by each panel's curves and in its order of colours."""

from collections.abc import Sequence

import numpy as np
from amaranth import Array, Cat, Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed, held
from ...blocks.raster import Pass
from ...blocks.rom import look_up, look_up_runs
from ...blocks.streams import COLOR_FIELDS, RGB
from ...light.curves import Ints
from ...wall.boards.sdram import WORD_BITS
from ...wall.plan.sdram.layout import SdramLayout
from .gatherer import answer_reads, chunk_reads

_LEVEL_CLOCKS = 5  # from a pixel's address to its levels


def _choose(m: Module, values: Sequence[Value], index: Value) -> Value:
    """`values[index]` of up to 16, two cycles later."""
    fours = [held(m, Array(values[n : n + 4])[index[:2]]) for n in range(0, len(values), 4)]
    return held(m, Array(fours)[held(m, index[2:4])])


class PlaneMaker(wiring.Component):
    """From `start` until `done`, reads the `pixels` of `chunk`, one in each cycle.

    Afterwards `records` has each plane of each 32 of them, with the plane as the lower part of the
    address. A record is a word for each of a lane's three pins.
    """

    start: Signal
    chunk: Signal
    done: Signal
    pixels: wiring.PureInterface
    records: wiring.PureInterface

    def __init__(self, layout: SdramLayout) -> None:
        self._layout, self._groups = layout, layout.chunk_pixels // WORD_BITS
        self._records = self._groups << (layout.planes - 1).bit_length()
        super().__init__(
            {"start": In(1), "chunk": In(range(layout.chunks)), "done": Out(1)}
            | {"pixels": Out(chunk_reads(layout.chunk_pixels, RGB.size))}
            | {"records": In(chunk_reads(self._records, 3 * WORD_BITS))}
        )

    def _levels(self, m: Module, lane: Value, column: Value) -> list[Value]:
        """Of a lane's three pins."""
        tints = self._layout.plan.tints

        def of_panel(name: str, by_cable: Ints) -> Value:
            """Two cycles later, when the pixel has come."""
            table = np.pad(by_cable, ((0, 0), (0, (1 << len(column)) - by_cable.shape[1])), "edge")
            return held(m, look_up_runs(m, name, table.ravel(), Cat(column, lane[1:])))

        page, pixel, levels = of_panel("pages", tints.balances), RGB(self.pixels.data), []
        for color, field in enumerate(COLOR_FIELDS.values()):
            level = look_up(m, field, tints.curves[:, color].ravel(), Cat(pixel[field], page))
            levels.append(held(m, level))
        colors = [held(m, of_panel(f"colors_{n}", tints.colors[..., n]), 2) for n in range(3)]
        return [held(m, Array(levels)[color]) for color in colors]

    def elaborate(self, platform: Platform | None) -> Module:
        m, layout = Module(), self._layout
        at = Pass(m, layout.lanes, layout.chunk_columns, self.start, Value.cast(1))
        m.d.comb += [self.pixels.address.eq(Cat(at.x, at.y)), self.pixels.enable.eq(1)]
        levels = self._levels(m, at.x, Cat(at.y, self.chunk))

        # Plane n's bits run through a register that is n places too long. So the planes of 32
        # pixels are whole one after another, and the pixels never have to wait.
        planes = []
        for plane in range(layout.planes):
            bits = [Signal(WORD_BITS + plane, name="bits", reset_less=True) for _ in levels]
            for recent, level in zip(bits, levels, strict=True):
                m.d.sync += recent.eq(Cat(recent[1:], (level >> plane)[0]))
            planes.append(Cat(recent[:WORD_BITS] for recent in bits))
        first_whole = delayed(m, self.start, _LEVEL_CLOCKS + WORD_BITS)
        whole = Pass(m, WORD_BITS, self._groups, first_whole, Value.cast(1))

        m.submodules.records = records = Memory(shape=3 * WORD_BITS, depth=self._records, init=[])
        write, plane = records.write_port(), whole.x[: (layout.planes - 1).bit_length()]
        last = whole.running & (whole.x == layout.planes - 1) & (whole.y == self._groups - 1)
        m.d.comb += [
            write.addr.eq(held(m, Cat(plane, whole.y), 2)),
            write.data.eq(_choose(m, planes, whole.x)),
            write.en.eq(delayed(m, whole.running & (whole.x < layout.planes), 2)),
            self.done.eq(delayed(m, last, 3)),
        ]
        answer_reads(m, self.records, records)
        return m
