"""A wall with the further inputs that its file's [ports] and [ambient] tables ask for."""

from typing import Literal

from amaranth import ClockDomain, Module, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.fifo import AsyncFIFO
from amaranth.lib.wiring import In, Out

from ..blocks.ports import expose
from ..blocks.raster import Raster
from ..blocks.streams import RGB, pixel_stream
from ..frames.storage import BlockStorage, Storage
from ..links import SerialLink
from ..links.ambient import AmbientLight
from ..links.bus.wishbone import WishboneLink
from ..links.flash.player import WithFilm
from ..links.flash.reader import SPI
from ..links.merge import PixelMerge
from ..links.patterns.test_card import WithTestCard
from ..links.serial.queue import BlockQueue, PixelQueue
from ..wall import Plan
from ..wall.drawing.patterns import start_card
from ..wall.plan.links import plan_store
from .joints import light_members, lowest, wall_members
from .walls import stored_wall, wall_core

CROSSING_PIXELS = 16  # enough for the two clocks' handshakes to keep up with a pixel a cycle


class PortedWall(wiring.Component):
    """The ports of `wall_core(plan)`, and any of `pixels_clock`, `uart_rx`, `wb` and `i2c`.

    The latest source to begin a frame has the wall, and the lowest brightness holds.

    On a board, its only sources are the `first`, and then the serial link. That is the test
    "card", or the "film" in `flash`.
    """

    pixels: stream.Interface

    def __init__(
        self,
        plan: Plan,
        *,
        storage: type[Storage] = BlockStorage,
        queue: type[PixelQueue] = BlockQueue,
        first: Literal["card", "film"] | None = None,
    ) -> None:
        wall, ports = plan.wall, plan.wall.ports
        self._wall, self._store, self._eager = wall, plan_store(plan), not storage.SHARES_PORT
        core = stored_wall(plan, storage) if self._store else wall_core(plan, storage=storage)
        self._core = core
        self._serial = SerialLink(plan, queue=queue) if ports.serial else None
        self._bus, self._first, members = None, None, {}
        if first == "card":
            self._first = "test_card", WithTestCard(start_card(plan), wall.line_order)
        elif first == "film":
            self._first = "film", WithFilm(plan)
            members["flash"] = Out(SPI)
        else:
            members["pixels"] = In(pixel_stream())
        members |= wall_members(core)
        if ports.stream_clock:
            members["pixels_clock"] = In(1)
        if ports.serial:
            members["uart_rx"] = In(1, init=1)
        if ports.wishbone:
            self._bus = WishboneLink(wall.width, wall.height, wall.picture.brightness)
            members["wb"] = self._bus.signature.members["wb"]
        self._ambient = AmbientLight(wall.ambient, plan.clock_hz) if wall.ambient else None
        if self._ambient:
            members["i2c"] = self._ambient.signature.members["i2c"]
        super().__init__(members)

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.core = core = self._core
        asked = {"serial": self._serial, "wishbone": self._bus, "ambient": self._ambient}
        inputs = {name: block for name, block in asked.items() if block}
        for name, block in inputs.items():
            m.submodules[name] = block
            expose(m, self, block, "wb", "i2c")
        expose(m, self, core, *light_members(core))
        if self._wall.has_brightness:
            dimmers = (block.brightness for block in inputs.values())
            m.d.comb += core.brightness.eq(lowest(m, self.brightness, *dimmers))

        pixels, can_wait = self._pixels(m)
        if self._store:
            self._write(m, pixels, can_wait)
        else:
            wiring.connect(m, pixels, core.pixels)
        return m

    def _pixels(self, m: Module) -> tuple[stream.Interface, Value]:
        """The stream and the serial link as one, and whether its source can be made to wait."""
        if not self._serial:
            return self._stream(m), Value.cast(True)
        m.d.comb += self._serial.rx.eq(self.uart_rx)
        if self._first:
            name, first = self._first
            m.submodules[name] = first
            expose(m, self, first, "flash")
            wiring.connect(m, self._serial.pixels, first.link)
            return first.pixels, Value.cast(False)
        m.submodules.merge = merge = PixelMerge(2)
        wiring.connect(m, self._stream(m), merge.sources[0])
        wiring.connect(m, self._serial.pixels, merge.sources[1])
        return merge.pixels, merge.owner == 0

    def _write(self, m: Module, pixels: stream.Interface, can_wait: Value) -> None:
        """Join the stream and the bus at the frame store."""
        assert self._store is not None
        wall, core, bus = self._wall, self._core, self._bus
        m.submodules.raster = raster = Raster(RGB, wall.width, wall.line_order, eager=self._eager)
        wiring.connect(m, pixels, raster.pixels)
        wiring.connect(m, raster.write, core.write)
        if self._serial:
            m.d.comb += core.hurry.eq(self._serial.full)
        if self._store.frames == 2:
            return
        # With a third frame, the store would not make the stream wait for each refresh.
        with m.If(core.busy & can_wait):
            m.d.comb += [core.write.valid.eq(0), raster.write.ready.eq(0)]
        if bus:
            wiring.connect(m, core.replies, bus.replies)
            interrupted = Signal()  # a commit has overwritten the stream's frame
            with m.If(raster.write.valid & raster.write.ready & raster.write.payload.first):
                m.d.sync += interrupted.eq(0)
            with m.If(interrupted & ~raster.write.payload.first):
                m.d.comb += [core.write.valid.eq(0), raster.write.ready.eq(1)]
            with m.If(bus.write.valid):
                wiring.connect(m, bus.write, core.write)
                m.d.comb += raster.write.ready.eq(0)
                m.d.sync += interrupted.eq(interrupted | bus.write.payload.push)

    def _stream(self, m: Module) -> stream.Interface:
        """`pixels`, in the wall's own clock domain."""
        if "pixels_clock" not in self.signature.members:
            return wiring.flipped(self.pixels)
        # The queue needs no reset: the wall empties it, and skips all up to a frame's start.
        m.domains.pixels = domain = ClockDomain(reset_less=True, local=True)
        m.d.comb += domain.clk.eq(self.pixels_clock)
        m.submodules.crossing = crossing = AsyncFIFO(
            width=self.pixels.payload.shape().size,
            depth=CROSSING_PIXELS,
            w_domain="pixels",
            r_domain="sync",
        )
        wiring.connect(m, wiring.flipped(self.pixels), crossing.w_stream)
        crossed = pixel_stream().create(path=("crossed",))
        wiring.connect(m, crossing.r_stream, wiring.flipped(crossed))
        return crossed
