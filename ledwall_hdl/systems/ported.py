"""A wall with the further inputs that its file's [ports] and [ambient] tables ask for."""

from amaranth import ClockDomain, Module
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.fifo import AsyncFIFO
from amaranth.lib.wiring import In

from ..links import SerialLink
from ..links.ambient import AmbientLight
from ..links.bus.wishbone import WishboneLink
from ..links.merge import PixelMerge
from ..wall import Plan
from .brightness import lowest
from .choose import wall_core

CROSSING_PIXELS = 16  # enough for the two clocks' handshakes to keep up with a pixel a cycle


class PortedWall(wiring.Component):
    """The ports of `wall_core(plan)`, and any of `pixels_clock`, `uart_rx`, `wb` and `i2c`.

    The latest source to begin a frame has the wall, and the lowest brightness holds.
    """

    pixels: stream.Interface

    def __init__(self, plan: Plan) -> None:
        wall, ports = plan.wall, plan.wall.ports
        self._core = wall_core(plan)
        self._serial = SerialLink(plan) if ports.serial else None
        self._bus = None
        members = dict(self._core.signature.members)
        if ports.stream_clock:
            members["pixels_clock"] = In(1)
        if ports.serial:
            members["uart_rx"] = In(1, init=1)
        if ports.wishbone:
            self._bus = WishboneLink(wall.width, wall.line_order, wall.picture.brightness)
            members["wb"] = self._bus.signature.members["wb"]
        self._ambient = AmbientLight(wall.ambient, plan.clock_hz) if wall.ambient else None
        if self._ambient:
            members["i2c"] = self._ambient.signature.members["i2c"]
        super().__init__(members)

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.core = core = self._core
        links = [link for link in (self._serial, self._bus) if link]
        if self._serial:
            m.submodules.serial = self._serial
            m.d.comb += self._serial.rx.eq(self.uart_rx)
        if self._bus:
            m.submodules.wishbone = self._bus
            wiring.connect(m, wiring.flipped(self.wb), self._bus.wb)

        pixels = self._stream(m)
        if links:
            m.submodules.merge = merge = PixelMerge(1 + len(links))
            for source, port in zip(
                [pixels, *(x.pixels for x in links)], merge.sources, strict=True
            ):
                wiring.connect(m, source, port)
            pixels = merge.pixels
        wiring.connect(m, pixels, core.pixels)

        if "leds" in self.signature.members:
            m.d.comb += self.leds.eq(core.leds)
            return m
        wiring.connect(m, core.hub75, wiring.flipped(self.hub75))
        dimmers = [link.brightness for link in links]
        if self._ambient:
            m.submodules.ambient = self._ambient
            wiring.connect(m, self._ambient.i2c, wiring.flipped(self.i2c))
            dimmers.append(self._ambient.brightness)
        m.d.comb += core.brightness.eq(lowest(m, self.brightness, *dimmers))
        return m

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
        crossed = self._core.pixels.signature.flip().create(path=("crossed",))
        wiring.connect(m, crossing.r_stream, wiring.flipped(crossed))
        return crossed
