import pytest

from ledwall_hdl.links.bus.wishbone import COMMIT, WishboneLink, canvas_address
from tests.support.helpers import run_bench


@pytest.mark.parametrize(("width", "order"), [(1, [0]), (1, [0, 1]), (3, [0, 2, 4, 1, 3])])
def test_each_commit_sends_the_canvas_in_line_order(width, order):
    link, count, sent = WishboneLink(width, order), width * len(order), []

    async def cpu(ctx):
        writes = [(canvas_address(count) + n, 100 + n) for n in range(count)]
        for address, word in [*writes, (COMMIT, 0), (COMMIT, 0)]:
            for name, value in {
                "adr": address,
                "dat_w": word,
                "sel": 15,
                "we": 1,
                "cyc": 1,
                "stb": 1,
            }.items():
                ctx.set(getattr(link.wb, name), value)
            await ctx.tick().until(link.wb.ack)
        ctx.set(link.wb.stb, 0)

    async def wall(ctx):
        for cycle in range(200):
            ctx.set(link.pixels.ready, cycle % 3 != 0)
            if ctx.get(link.pixels.valid & link.pixels.ready):
                sent.append(ctx.get(link.pixels.payload.as_value()))
            await ctx.tick()

    run_bench(link, cpu, wall)
    due = [
        100 + y * width + x | (x == y == 0) << 24 | (x == width - 1) << 25
        for y in order
        for x in range(width)
    ]
    assert sent == 2 * due
