"""The canvas, from the bus to the light."""

import numpy as np
import pytest

from ledwall_hdl.links.bus.wishbone import COMMIT, STATUS
from tests.support.helpers import noise, small_panel
from tests.support.panels import assert_left_showing, pictures_shown
from tests.support.sources import Sources

BUS = {"wishbone": True}


@pytest.mark.parametrize(
    ("width", "tables"),
    [(1, {}), (4, {}), (7, {"layout": {"rotation": 90}}), (5, {"timing": {"clock_mhz": 100}})],
)
def test_any_bytes_are_written_and_read_back_and_the_rest_is_black(width, tables):
    sources, random = Sources(small_panel(width, 6, ports=BUS, **tables)), np.random.default_rng(0)
    picture, shown = np.zeros_like(noise(sources.wall)), []

    async def script(ctx):
        pixels = picture.reshape(-1, 3)
        for step in range(120):
            number, select = int(random.integers(len(pixels))), int(random.integers(16))
            read = await sources.access(ctx, sources.canvas + number)
            assert read.to_bytes(3) == pixels[number].tobytes()
            color = random.bytes(3)
            await sources.access(ctx, sources.canvas + number, int.from_bytes(color), select)
            pixels[number] = np.where(select & np.array([4, 2, 1]), list(color), pixels[number])
            if step % 30 == 9:
                shown.append(picture.copy())
                await sources.access(ctx, COMMIT, 0)

    trace = sources.run(script, 4 * sources.period)
    assert pictures_shown(sources.plan, trace, shown) == [0, 1, 2, 3]


@pytest.mark.parametrize("cut", [1, 5, 11])
def test_the_canvas_outlasts_a_stream_and_a_commit_drops_the_frame_that_it_interrupts(cut):
    sources = Sources(small_panel(3, 4, ports=BUS))
    pictures = [noise(sources.wall, n) for n in range(4)]

    async def script(ctx):
        await sources.draw(ctx, pictures[0])
        await sources.stream(ctx, pictures[1])
        await sources.stream(ctx, pictures[2], slice(cut))
        await ctx.tick().repeat(2 * sources.period)
        await sources.access(ctx, COMMIT, 0)
        await sources.stream(ctx, pictures[2], slice(cut, None))
        await ctx.tick().repeat(2 * sources.period)
        await sources.stream(ctx, pictures[3])

    trace = sources.run(script, 3 * sources.period)
    assert pictures_shown(sources.plan, trace, pictures) == [0, 1, 0, 3]


def test_drawing_goes_on_while_a_commit_waits_for_its_refresh():
    sources = Sources(small_panel(2, 2, 9, ports=BUS))
    pictures = [noise(sources.wall, n) for n in range(3)]

    async def script(ctx):
        for picture, waits in zip(pictures, (0, 0, 1), strict=True):
            await sources.draw(ctx, picture)
            await ctx.tick().repeat(20)
            assert await sources.access(ctx, STATUS) == waits

    trace = sources.run(script, 4 * sources.period)
    assert pictures_shown(sources.plan, trace, pictures) == [0, 1, 2]


def test_a_read_that_is_given_up_answers_no_later_access():
    sources = Sources(small_panel(3, 2, ports=BUS))
    picture = noise(sources.wall)

    async def script(ctx):
        await sources.draw(ctx, picture)
        await ctx.tick().repeat(30)
        sources.ask(ctx, sources.canvas)
        await ctx.tick()
        ctx.set(sources.design.wb.cyc, 0)
        await ctx.tick()
        assert (await sources.access(ctx, sources.canvas + 1)).to_bytes(3) == bytes(picture[0, 1])

    sources.run(script, 1)


def test_a_commit_keeps_to_the_budget_with_all_that_was_drawn_while_pixels_are_read():
    sources = Sources(small_panel(4, 4, 4, ports=BUS, power={"budget_a": 0.05}))
    picture = noise(sources.wall) | 64
    picture[0, 0] = 0

    async def script(ctx):
        await sources.draw(ctx, picture | 1)
        await sources.access(ctx, sources.canvas, 0)
        await sources.access(ctx, COMMIT, 0)
        for _ in range(30):
            assert await sources.access(ctx, sources.canvas) == 0

    trace = sources.run(script, 19 * sources.period + 600)
    picture.reshape(-1, 3)[1:] |= 1
    assert_left_showing(sources.plan, trace, picture)
