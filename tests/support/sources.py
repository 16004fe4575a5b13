"""A wall with all its ports on Amaranth's simulator, and sources that take their own time."""

import numpy as np
from amaranth import Cat

from ledwall_hdl.links.bus.wishbone import COMMIT, canvas_address
from ledwall_hdl.simulation.engines.harness import pixel_beats
from ledwall_hdl.systems.ported import PortedWall
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import run_bench
from tests.support.waveforms import HUB75_PORTS, sampled_trace

PATIENCE = 100_000  # clocks, after which a wall counts as stuck


class Sources:
    """Each method is a coroutine that takes the simulator's context."""

    def __init__(self, wall):
        self.wall, self.plan = wall, plan_wall(wall)
        self.design, self.period = PortedWall(self.plan), self.plan.timetable.period
        self.canvas = canvas_address(wall.width * wall.height)

    async def until(self, ctx, condition, *sampled):
        for _ in range(PATIENCE):
            _, _, met, *values = await ctx.tick().sample(condition, *sampled)
            if met:
                return values
        raise AssertionError("the wall is stuck")

    async def stream(self, ctx, picture, part=slice(None)):
        pixels = self.design.pixels
        for beat in pixel_beats(picture[self.wall.line_order])[part]:
            ctx.set(Cat(pixels.valid, pixels.payload), beat << 1 | 1)
            await self.until(ctx, pixels.ready)
        ctx.set(pixels.valid, 0)

    def ask(self, ctx, address, word=None, select=15):
        bus = self.design.wb
        values = {"adr": address, "dat_w": word or 0, "we": word is not None, "sel": select}
        for name, value in (values | {"cyc": 1, "stb": 1}).items():
            ctx.set(getattr(bus, name), value)

    async def access(self, ctx, *request):
        self.ask(ctx, *request)
        (read,) = await self.until(ctx, self.design.wb.ack, self.design.wb.dat_r)
        ctx.set(self.design.wb.cyc, 0)
        return read

    async def draw(self, ctx, picture):
        for number, pixel in enumerate(picture.reshape(-1, 3)):
            await self.access(ctx, self.canvas + number, int.from_bytes(pixel.tobytes()))
        await self.access(ctx, COMMIT, 0)

    def run(self, script, rest):
        """The pins while `script` runs, and for `rest` clocks after it."""
        design, values, end = self.design, [], []
        ports = (
            {"leds": len(design.leds)}
            if self.wall.matrix
            else HUB75_PORTS | {"hub75_rgb": len(design.hub75.rgb)}
        )
        pins = Cat(getattr(design.hub75, x[6:]) for x in ports) if self.wall.panel else design.leds

        async def send(ctx):
            await script(ctx)
            end.append(len(values) + rest)

        async def record(ctx):
            async for _, _, value in ctx.tick().sample(pins):
                values.append(value)
                if end and len(values) >= end[0]:
                    return

        run_bench(design, send, record)
        return sampled_trace(ports, np.arange(len(values)), np.array(values), len(values))
