"""From a pixel's place in the picture to its place in the frame store, by a few small ROMs."""

import numpy as np
from amaranth import Cat, Module, Signal, Value
from amaranth.build import Platform
from amaranth.hdl import ShapeLike
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.counters import held
from ..blocks.raster import Raster
from ..blocks.rom import look_up
from ..blocks.streams import pixel_stream, write_stream
from ..light.curves import Ints
from ..wall.plan.store import StorePlan

STAGES = 3


def _factors(table: Ints, bits: int) -> tuple[Ints, Ints, Ints]:
    """(base, kind, patterns), such that table[y] is base[y] + patterns[kind[y]]."""
    steps = (table - table[:, :1]) % (1 << bits)
    kinds: dict[bytes, int] = {}
    kind = np.array([kinds.setdefault(line.tobytes(), len(kinds)) for line in steps])
    return table[:, 0], kind, steps[np.unique(kind, return_index=True)[1]]


def _looked_up(m: Module, table: Ints, x: Value, y: Value, enable: Value) -> Value:
    """`table[y, x]`, after `STAGES` cycles in which `enable` is high.

    On any real wall, most rows of the table differ from one another by a constant, or on a
    turned wall most columns do. Only the different ones are stored. Any table works.
    """
    bits = int(table.max()).bit_length()
    ways = (_factors(table, bits), y, x), (_factors(table.T, bits), x, y)
    (bases, kinds, patterns), line, along = min(ways, key=lambda way: way[0][2].size)
    base = held(m, look_up(m, "bases", bases, line, enable), 1, enable)
    index = Cat(held(m, along, 1, enable), look_up(m, "kinds", kinds, line, enable))
    if np.array_equal(patterns, [range(patterns.shape[1])]):  # it only counts, and needs no ROM
        step = held(m, index, 1, enable)
    else:
        steps = np.pad(patterns, ((0, 0), (0, (1 << len(along)) - patterns.shape[1])))
        step = look_up(m, "steps", steps.ravel(), index, enable)
    return held(m, (base + step)[:bits], 1, enable)


class Placer(wiring.Component):
    """Passes `write`, which is by `x` and `y`, on as `placed`, which is by `word` and `lane`.

    `places` are those two for each pixel, as [y, x]. Without them the picture is the lanes, one
    below the other; if its sides are powers of two, that takes no logic and no time. `pushing` is
    high while a push is on its way through.
    """

    write: stream.Interface
    placed: stream.Interface
    pushing: Signal

    def __init__(
        self, color: ShapeLike, store: StorePlan, places: tuple[Ints, Ints] | None = None
    ) -> None:
        lane, word = np.divmod(np.arange(store.lanes * store.words), store.words)
        plain = word.reshape(-1, store.columns), lane.reshape(-1, store.columns)
        self._places = places or plain
        aligned = (store.words if store.lanes > 1 else store.columns).bit_count() == 1
        self._wired = aligned and np.array_equal(self._places, plain)
        height, width = self._places[0].shape
        super().__init__(
            {
                "write": In(write_stream(color, x=width, y=height)),
                "placed": Out(write_stream(color, word=store.words, lane=store.lanes)),
                "pushing": Out(1),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        write, placed, moving = self.write.payload, self.placed.payload, self.write.ready
        stages = 0 if self._wired else STAGES
        if self._wired:
            m.d.comb += Cat(placed.word, placed.lane).eq(Cat(write.x, write.y))
            m.d.comb += [self.placed.valid.eq(self.write.valid), moving.eq(self.placed.ready)]
        else:
            for name, places in zip(("word", "lane"), self._places, strict=True):
                m.submodules[f"{name}s"] = table = Module()
                m.d.comb += placed[name].eq(_looked_up(table, places, write.x, write.y, moving))
            valid, pushes = Signal(stages), Signal(stages)
            with m.If(moving):
                m.d.sync += valid.eq(Cat(self.write.valid, valid))
                m.d.sync += pushes.eq(Cat(self.write.valid & write.push, pushes))
            m.d.comb += [self.placed.valid.eq(valid[-1]), moving.eq(~valid[-1] | self.placed.ready)]
            m.d.comb += self.pushing.eq(pushes.any())
        for name, _ in write.shape():
            if name not in ("x", "y"):
                m.d.comb += placed[name].eq(held(m, write[name], stages, moving))
        return m


class FrameWriter(wiring.Component):
    """Gives each of `pixels` its address in a frame store whose lanes are bands of the picture.

    A frame of the wrong shape is cut off, and has no push.
    """

    pixels: stream.Interface
    write: stream.Interface

    def __init__(self, color: ShapeLike, store: StorePlan) -> None:
        self._raster = Raster(color, store.columns, range(store.rows * store.lanes))
        self._placer = Placer(color, store)
        write = self._placer.signature.members["placed"]
        super().__init__({"pixels": In(pixel_stream(color)), "write": write})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.raster, m.submodules.placer = self._raster, self._placer
        wiring.connect(m, wiring.flipped(self.pixels), self._raster.pixels)
        wiring.connect(m, self._raster.write, self._placer.write)
        wiring.connect(m, self._placer.placed, wiring.flipped(self.write))
        return m
