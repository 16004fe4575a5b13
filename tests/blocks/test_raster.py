from random import Random

from hypothesis import given, settings
from hypothesis import strategies as st

from ledwall_hdl.blocks.raster import Raster
from tests.support.helpers import run_bench


@settings(max_examples=100)
@given(st.integers(1, 4), st.integers(1, 6), st.integers(0, 999))
def test_only_frames_of_the_right_shape_end(columns, rows, seed):
    random = Random(seed)
    size = columns * rows
    shape = [(n == 0, n % columns == columns - 1) for n in range(size)]
    marks = []
    for _ in range(6):
        frame = list(shape)
        at = random.randrange(size)
        (first, last), sound = frame[at], [frame[at]]
        faults = [], sound * 2, [(first, not last)], [(not first, last)]
        frame[at : at + 1] = random.choice([*faults, sound, sound, sound])
        marks += frame
    due = [n for n in range(len(marks)) if marks[n : n + size] == shape]
    raster, placed = Raster(16, columns, range(rows)), []

    async def testbench(ctx):
        sent = 0
        while sent < len(marks) or ctx.get(raster.write.valid):
            offer = sent < len(marks) and random.random() < 0.7
            if offer:
                first, last = marks[sent]
                ctx.set(raster.pixels.payload, {"color": sent, "first": first, "last": last})
            ctx.set(raster.pixels.valid, offer)
            ctx.set(raster.write.ready, random.random() < 0.7 or not offer)
            if ctx.get(raster.write.valid & raster.write.ready):
                placed.append(ctx.get(raster.write.payload))
            sent += offer and ctx.get(raster.pixels.ready)
            await ctx.tick()

    run_bench(raster, testbench)
    ends = [n for n, pixel in enumerate(placed) if pixel.push]
    frames = [placed[end + 1 - size : end + 1] for end in ends]
    assert [[pixel.color for pixel in frame] for frame in frames] == [
        list(range(n, n + size)) for n in due
    ]
    for frame in frames:
        assert [p.y * columns + p.x for p in frame] == list(range(size))
