"""From a pixel's place in the picture to its place in the frame store, by a few small ROMs."""

from collections.abc import Sequence

import numpy as np
from amaranth import Cat, Module, Signal
from amaranth.build import Platform
from amaranth.hdl import ShapeLike
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.counters import held
from ..blocks.raster import Raster
from ..blocks.streams import pixel_stream, write_stream
from ..light.curves import Ints
from ..wall.panels.cabling import Area
from ..wall.plan.store import StorePlan
from .tiled_table import STAGES, look_up_tiled


class Placer(wiring.Component):
    """Passes `write`, which is by `x` and `y`, on as `placed`, which is by `word` and `lane`.

    `places` are those two for each pixel, as [y, x]. Without them the picture is the lanes, one
    below the other; if its sides are powers of two, that takes no logic and no time. `pushing` is
    high while a push is on its way through.

    `areas` are the parts of the picture that panels cover, by default the whole. A write to any
    other pixel, whose lane is -1, keeps all bytes, and `outside` is high with it.
    """

    write: stream.Interface
    placed: stream.Interface
    pushing: Signal
    outside: Signal

    def __init__(
        self,
        color: ShapeLike,
        store: StorePlan,
        places: tuple[Ints, Ints] | None = None,
        areas: Sequence[Area] = ((slice(None), slice(None)),),
    ) -> None:
        lane, word = np.divmod(np.arange(store.lanes * store.words), store.words)
        self._places = places or (word.reshape(-1, store.columns), lane.reshape(-1, store.columns))
        self._areas, (height, width) = areas, self._places[0].shape
        aligned = width.bit_count() == 1 and (store.lanes == 1 or store.words.bit_count() == 1)
        self._wired = aligned and np.array_equal(np.reshape(self._places, (2, -1)), (word, lane))
        super().__init__(
            {
                "write": In(write_stream(color, x=width, y=height)),
                "placed": Out(write_stream(color, word=store.words, lane=store.lanes)),
                "pushing": Out(1),
                "outside": Out(1),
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
            m.submodules.words = table = Module()
            self._look_up(table)
            valid, pushes = Signal(stages), Signal(stages)
            with m.If(moving):
                m.d.sync += valid.eq(Cat(self.write.valid, valid))
                m.d.sync += pushes.eq(Cat(self.write.valid & write.push, pushes))
            m.d.comb += [self.placed.valid.eq(valid[-1]), moving.eq(~valid[-1] | self.placed.ready)]
            m.d.comb += self.pushing.eq(pushes.any())
        for name, _ in write.shape():
            if name not in ("x", "y"):
                m.d.comb += placed[name].eq(held(m, write[name], stages, moving))
        with m.If(self.outside):
            m.d.comb += placed.kept.eq(-1)
        return m

    def _look_up(self, m: Module) -> None:
        """One table has word and lane, and on a wall with holes, whether a panel is there."""
        write, placed, (word, lane) = self.write.payload, self.placed.payload, self._places
        has_holes, covered = bool(lane.min() < 0), Signal()
        entries = word + (lane + (has_holes << len(placed.lane)) << len(placed.word))
        found = look_up_tiled(m, entries, self._areas, write.x, write.y, self.write.ready)
        m.d.comb += Cat(placed.word, placed.lane, covered).eq(found)
        if has_holes:
            m.d.comb += self.outside.eq(~covered)


class FrameWriter(wiring.Component):
    """Gives each of `pixels` its address in a frame store whose lanes are bands of the picture.

    A frame of the wrong shape is cut off, and has no push. `words` are the addresses of a band's
    pixels, as [y, x]; by default they are in rows. `eager` is as for a `Raster`.
    """

    pixels: stream.Interface
    write: stream.Interface

    def __init__(
        self, color: ShapeLike, store: StorePlan, words: Ints | None = None, *, eager: bool = True
    ) -> None:
        if words is None:
            words = np.arange(store.words).reshape(store.rows, store.columns)
        lanes = np.arange(store.lanes).repeat(words.size).reshape(-1, words.shape[1])
        self._raster = Raster(color, words.shape[1], range(len(lanes)), eager=eager)
        self._placer = Placer(color, store, (np.tile(words, (store.lanes, 1)), lanes))
        write = self._placer.signature.members["placed"]
        super().__init__({"pixels": In(pixel_stream(color)), "write": write})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.raster, m.submodules.placer = self._raster, self._placer
        wiring.connect(m, wiring.flipped(self.pixels), self._raster.pixels)
        wiring.connect(m, self._raster.write, self._placer.write)
        wiring.connect(m, self._placer.placed, wiring.flipped(self.write))
        return m
