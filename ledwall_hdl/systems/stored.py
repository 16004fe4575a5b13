"""What all walls behind a frame store have in common, and such a wall of cells."""

from amaranth import Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import Out

from ..blocks.counters import held
from ..blocks.ports import expose
from ..blocks.raster import Raster
from ..blocks.streams import RGB
from ..frames.placer import Placer
from ..frames.reader import FrameReader
from ..frames.sdram.store import SdramStore
from ..frames.storage import Storage
from ..frames.store import FrameStore
from ..links.patterns.test_card import WithTestCard
from ..wall import Plan
from ..wall.drawing.patterns import start_card
from ..wall.plan.store import StorePlan
from .joints import wall_members


class StoredWall(wiring.Component):
    """A wall that takes `write` by `x` and `y`, with its store's `hurry`, `filled` and `replies`.

    `busy` is high from a push until its frame is swapped in. `pins` are the wall's other ports.
    A pixel that no panel covers is fetched as black. A store in SDRAM needs no `placer`, and has
    neither `replies` nor `busy`.
    """

    write: stream.Interface
    busy: Signal

    def __init__(
        self, placer: Placer | None, store: FrameStore | SdramStore, pins: dict[str, wiring.Member]
    ) -> None:
        self._placer, self._store, self.pins = placer, store, pins
        own = store.signature.members
        members = {x: own[x] for x in ("hurry", "filled", "replies") if x in own}
        write = (placer or store).signature.members["write"]
        super().__init__({"write": write, "busy": Out(1), **members, **pins})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        if self._placer is None:
            m.submodules.store = self._store
            expose(m, self, self._store, *self.signature.members)
            return m
        m.submodules.placer, m.submodules.store = placer, store = self._placer, self._store
        expose(m, self, placer, "write")
        expose(m, self, store, "hurry", "filled", "replies")
        wiring.connect(m, placer.placed, store.write)
        fetching = store.write.valid & store.write.payload.fetch
        with m.If(held(m, placer.outside, 1, fetching)):
            m.d.comb += self.replies.color.eq(0)
        m.d.comb += self.busy.eq(placer.pushing | store.pending)
        return m


class StoredCells(StoredWall):
    """`cells` take only whole lines, and at their own pace, so each frame is read out to them."""

    def __init__(
        self, plan: Plan, store: StorePlan, cells: wiring.Component, storage: type[Storage]
    ) -> None:
        self._wall, self._cells = plan.wall, cells
        super().__init__(Placer(RGB, store), FrameStore(RGB, store, storage), wall_members(cells))

    def elaborate(self, platform: Platform | None) -> Module:
        m, wall, store = super().elaborate(platform), self._wall, self._store
        m.submodules.reader = reader = FrameReader(wall.width, wall.line_order, store.latency)
        m.submodules.cells = self._cells
        wiring.connect(m, reader.read, store.read)
        wiring.connect(m, reader.pixels, self._cells.pixels)
        m.d.comb += [reader.color.eq(store.colors[0]), reader.swapped.eq(store.swapped)]
        expose(m, self, self._cells, *self.pins)
        return m


def write_card_first(m: Module, plan: Plan, core: StoredWall, link: stream.Interface) -> Value:
    """Write the wall's own pattern after reset, and then `link`. Returns whether that has begun.

    The pattern's writes do not last, so a lasting picture starts from black.
    """
    wall = plan.wall
    m.submodules.test_card = card = WithTestCard(start_card(plan), wall.line_order)
    m.submodules.raster = raster = Raster(RGB, wall.width, wall.line_order)
    wiring.connect(m, card.pixels, raster.pixels)
    with m.If(core.filled):
        wiring.connect(m, link, core.write)
    with m.Else():
        wiring.connect(m, raster.write, core.write)
    return core.filled
