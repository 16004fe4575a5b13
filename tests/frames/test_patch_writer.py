"""The patch writer against a slow RAM that stalls at random."""

from collections import deque

import numpy as np
import pytest

from ledwall_hdl.frames.patch_writer import PatchWriter
from tests.support.helpers import run_bench

WORDS, LANES, LATENCY = 9, 2, 4
CLOCKS = 1500


def frames_committed(patches, recount, random):
    """Each committed buffer, and the writes that were counted for it, as [lane, word]."""
    lane, word = np.indices((LANES, WORDS))
    writer, committed = PatchWriter(WORDS, LANES, (word, lane), recount=recount), []

    async def source(ctx):
        ctx.set(writer.patches.valid, 1)
        for patch in patches:
            ctx.set(writer.patches.payload, patch)
            for _ in range(CLOCKS):
                if (await ctx.tick().sample(writer.patches.ready))[-1]:
                    break
        ctx.set(writer.patches.valid, 0)

    async def ram(ctx):
        shown, hidden, counted = np.zeros((3, LANES, WORDS), int)
        late = deque([None] * LATENCY)
        peek = writer.peek
        for _ in range(CLOCKS):
            ctx.set(writer.write.ready, random.random() < 0.4)
            ctx.set(peek.ready, random.random() < 0.8)
            taken = ctx.get(writer.write.valid & writer.write.ready)
            late.append(ctx.get(writer.write.payload) if taken else None)
            read = (hidden if ctx.get(peek.hidden) else shown)[:, ctx.get(peek.word)].tolist()
            await ctx.tick()
            ctx.set(peek.colors.as_value(), read[0] | read[1] << 24)
            write = late.popleft()
            ctx.set(writer.swapped, write is not None and write.frame_end)
            if write is not None and not write.kept:
                counted *= not write.frame_start
                counted[write.lane, write.word] += write.color.as_bits()
                hidden[write.lane, write.word] = write.color.as_bits()
            if write is not None and write.frame_end:
                committed.append((hidden.tolist(), counted.tolist()))
                shown, hidden = hidden, shown

    run_bench(writer, source, ram)
    return committed


@pytest.mark.parametrize("recount", [False, True])
def test_each_push_commits_every_patch_so_far(recount):
    random, picture = np.random.default_rng(0), np.zeros((LANES, WORDS), int)
    patches, due = [], []
    for _ in range(6):
        # The last patch is of the pixel that a recount reads first.
        for y, x in [*random.integers((LANES, WORDS), size=(3, 2)).tolist(), (0, 0)]:
            picture[y, x] = blue = int(random.integers(1, 256))
            patches.append({"x": x, "y": y, "color": {"blue": blue}})
        patches.append({"push": 1})
        due.append(picture.tolist())
    buffers, counted = zip(*frames_committed(patches, recount, random), strict=True)
    assert list(buffers) == due
    assert list(counted) == due or not recount
