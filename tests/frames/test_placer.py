import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ledwall_hdl.frames.placer import Placer
from ledwall_hdl.wall.plan.store import StorePlan
from tests.support.helpers import run_bench


def placed(placer, places, random):
    """The (word, lane) that comes out for each (y, x) of `places`, with pauses on both sides."""
    found = []

    async def testbench(ctx):
        sent = 0
        for _ in range(20 * len(places)):
            y, x = places[min(sent, len(places) - 1)]
            ctx.set(placer.write.payload, {"x": x, "y": y, "color": sent, "push": sent == 9})
            ctx.set(placer.write.valid, sent < len(places) and random.random() < 0.7)
            ctx.set(placer.placed.ready, random.random() < 0.7)
            assert ctx.get(placer.pushing) == (len(found) <= 9 < sent)
            sent += ctx.get(placer.write.valid & placer.write.ready)
            if ctx.get(placer.placed.valid & placer.placed.ready):
                out = ctx.get(placer.placed.payload)
                assert out.color == len(found)
                found.append((out.word, out.lane))
            await ctx.tick()

    run_bench(placer, testbench)
    return found


@given(st.integers(1, 7), st.integers(1, 7), st.sampled_from([1, 2, 300]), st.integers(0, 99))
def test_any_table_is_looked_up(width, height, words, seed):
    random = np.random.default_rng(seed)
    word, lane = (random.integers(0, limit, (height, width)) for limit in (words, 3))
    places = random.integers((height, width), size=(30, 2)).tolist()
    placer = Placer(8, StorePlan(words, 1, 3), (word, lane))
    assert placed(placer, places, random) == [(word[y, x], lane[y, x]) for y, x in places]


@given(st.integers(1, 5), st.integers(1, 4), st.integers(1, 3))
def test_without_a_table_the_lanes_are_bands(columns, rows, lanes):
    random = np.random.default_rng(0)
    places = random.integers((rows * lanes, columns), size=(30, 2)).tolist()
    due = [(y % rows * columns + x, y // rows) for y, x in places]
    assert placed(Placer(8, StorePlan(columns, rows, lanes)), places, random) == due
