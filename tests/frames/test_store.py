"""The store with each of its options, under random writes, pushes and hurry, against a list."""

from collections import deque

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledwall_hdl.frames.store import FrameStore
from ledwall_hdl.wall.plan.store import StorePlan
from tests.support.helpers import run_bench

MOST_REFRESHES = 400
KINDS = {"plain": {}, "lasting": {"lasting": True}, "canvas": {"canvas": True}}


def frames_for(size, random, count):
    """The writes, and each frame as [lane, word]. A lasting one is only partly written."""
    picture, writes, frames = np.zeros((size.lanes, size.words), int), [], []
    for number in range(count):
        places = random.permutation(list(np.ndindex(picture.shape))).tolist()
        partly = size.copies and number > 0
        for index, (lane, word) in enumerate(places[: 2 if partly else None]):
            color, kept = int(random.integers(1 << 24)), int(random.integers(7)) * partly
            mask = sum(255 << 8 * byte for byte in range(3) if kept >> byte & 1)
            picture[lane, word] = picture[lane, word] & mask | color & ~mask
            place = {"lane": lane, "word": word, "first": index == 0}
            writes.append({**place, "color": color, "kept": kept, "lasts": size.copies})
        writes.append({"push": 1, "kept": 7, "color": 0x123456, "lasts": size.copies})
        frames.append(picture.tolist())
    return writes, frames


def run_store(size, fast, hurry, seed, count=6, counted=True):
    """The frames that were sent, those that each refresh read, and the sum counted at each swap."""
    random = np.random.default_rng(seed)
    store, (writes, frames) = (
        FrameStore(24, size, fast=fast, counted=counted),
        frames_for(size, random, count),
    )
    refreshes, sums, waiting = [], [], deque(writes)

    async def source(ctx):
        while waiting:
            ctx.set(store.write.payload, waiting[0])
            ctx.set(store.write.valid, offer := random.random() < 0.8)
            ctx.set(store.hurry, random.random() < hurry)
            if (await ctx.tick().sample(store.write.ready))[-1] and offer:
                waiting.popleft()
        ctx.set(store.write.valid, 0)
        ctx.set(store.hurry, 0)

    async def limiter(ctx):
        """It holds each frame until a cycle after its count."""
        census, total, counted = store.census, 0, None
        marks = census.valid, census.first, census.last, census.coming, census.swap, census.color
        while (waiting or ctx.get(store.pending)) and len(refreshes) < MOST_REFRESHES:
            valid, first, last, coming, swap, color = (await ctx.tick().sample(*marks))[2:]
            sums.extend([counted] * swap)
            total = (total * (not first) + color) if valid else total
            counted = total if last else counted
            ctx.set(census.hold, coming | last)

    async def scan(ctx):
        await ctx.tick().until(store.filled)
        late, found, after = deque([False] * (store.latency - 1)), [], 0
        while after < 2 and len(refreshes) < MOST_REFRESHES:
            after += not waiting and not ctx.get(store.pending)
            for word, reading in np.ndindex(size.words, 2):
                row, column = divmod(word, size.columns)
                strobes = {"due": reading, "enable": reading, "row": row, "column": column}
                strobes["refresh_end"] = reading and word == size.words - 1
                for name, value in strobes.items():
                    ctx.set(getattr(store.read, name), value)
                late.append(reading)
                await ctx.tick()
                if late.popleft():
                    found.append(list(ctx.get(store.colors)))
                if len(found) == size.words:
                    refreshes.append(np.transpose(found).tolist())
                    found = []

    run_bench(store, source, scan, *([limiter] if counted else []))
    return frames, refreshes, sums


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("buffers", [2, 3])
@settings(max_examples=15)
@given(
    st.tuples(st.integers(2, 5), st.integers(1, 4), st.integers(1, 3)),
    st.booleans(),
    st.sampled_from([0, 0, 0.1, 0.9]),
    st.integers(0, 999),
)
def test_refreshes_are_whole_frames_in_order_and_end_with_the_last(
    kind, buffers, monkeypatch, shape, fast, hurry, seed
):
    # So that small stores have rows of several words, in several banks.
    monkeypatch.setattr("ledwall_hdl.wall.plan.store.COPY_ROWS", 3)
    monkeypatch.setattr("ledwall_hdl.frames.storage.BLOCK_ROWS", 2)
    size = StorePlan(*shape, buffers, **KINDS[kind])
    frames, refreshes, sums = run_store(size, fast, hurry, seed)
    shown = [frames.index(refresh) for refresh in refreshes]
    assert shown == sorted(shown)
    assert shown[-1] == 5
    assert sums == [np.sum(frames[index]) for index in sorted(set(shown))]
    if not hurry and (buffers == 2 or size.canvas):
        assert set(shown) == set(range(6))


def test_a_push_in_the_very_cycle_of_a_swap_spoils_no_buffer():
    """A limiter would hold the swap back in just that cycle, so there is none."""
    size = StorePlan(3, 1, buffers=3)
    frames, refreshes, _ = run_store(size, fast=False, hurry=0, seed=0, count=200, counted=False)
    shown = [frames.index(refresh) for refresh in refreshes]
    assert shown == sorted(shown)
    assert shown[-1] == 199
    assert len(set(shown)) > 50
