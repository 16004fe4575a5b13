"""The last whole frame is left showing, however soon it came, and no refresh mixes two frames."""

from dataclasses import replace

import numpy as np
import pytest

from ledwall_hdl.simulation.engines.cxxrtl_engine import run_cxxrtl
from ledwall_hdl.simulation.engines.harness import Feed, Stimulus
from ledwall_hdl.simulation.measure import wall_pins
from ledwall_hdl.simulation.screen import adapter_harness, module_harness, video_feed
from ledwall_hdl.simulation.sources.video import video_frame
from ledwall_hdl.wall import plan_wall
from ledwall_hdl.wall.boards import BOARDS
from ledwall_hdl.wall.boards.chips import Ram
from ledwall_hdl.wall.plan.links import plan_store
from tests.support.helpers import make_wall, noise, small_panel, spacings, tpm2_frame
from tests.support.panels import assert_left_showing, pictures_shown, serial_trace
from tests.support.sources import Sources
from tests.support.tools import needs_compiler

SEEDS = pytest.mark.parametrize("seed", range(3))
# A serial frame of six pixels takes 1,400 clocks.
SLOW = {"timing": {"clock_mhz": 0.102}, "board": {"baud": 17_000}}
PORTS = {"serial": True, "wishbone": True}


def cells(cell="recirculating", depth=3, scan="progressive", **tables):
    matrix = {"cell": cell, "width": 2, "height": 3} | ({"scan": scan} if "two" in scan else {})
    return make_wall(matrix=matrix, picture={"depth": depth, "curve": "linear"}, **tables)


def spaced_pictures(plan, seed):
    """Six pictures, and the clocks to wait before each."""
    pictures = [noise(plan.wall, 10 * seed + n) for n in range(6)]
    return pictures, spacings(seed, 2 * plan.timetable.period)


def seen_from(source, wall, seed, refreshes):
    sources = Sources(wall)
    pictures, waits = spaced_pictures(sources.plan, seed)

    async def script(ctx):
        for picture, wait in zip(pictures, waits, strict=True):
            for _ in range(wait):
                await ctx.tick()
            await getattr(sources, source)(ctx, picture)

    trace = sources.run(script, refreshes * sources.period + 200)
    return pictures_shown(sources.plan, trace, pictures)


def seen_from_serial(wall, seed, refreshes, then=b""):
    plan = plan_wall(wall)
    pictures, waits = spaced_pictures(plan, seed)
    bursts = [*zip(waits, map(tpm2_frame, pictures), strict=True), (0, then), (200, b"")]
    return pictures_shown(plan, serial_trace(wall, bursts, refreshes), pictures)


@SEEDS
@pytest.mark.parametrize("source", ["stream", "draw"])
@pytest.mark.parametrize("baud", [None, 9600, 8_000_000], ids=["two", "canvas", "three and canvas"])
def test_sources_that_can_wait_have_every_frame_shown(source, baud, seed):
    ports = PORTS if baud else {"wishbone": source == "draw"}
    depth = 7 if baud == 8_000_000 else 4
    wall = small_panel(1 if depth == 7 else 3, 2, depth, ports=ports, board={"baud": baud or 9600})
    assert plan_store(plan_wall(wall)).buffers == (3 if depth == 7 else 2)
    assert seen_from(source, wall, seed, 4) == list(range(6))


@SEEDS
@pytest.mark.parametrize("source", ["stream", "draw"])
def test_cells_are_left_with_the_last_frame(source, seed):
    wall = cells("countdown-rgb", scan="two-field", ports={"wishbone": True})
    assert seen_from(source, wall, seed, 25) == [5]


@SEEDS
@pytest.mark.parametrize(("depth", "buffers"), [(9, 2), (12, 3)])
def test_serial_frames_even_if_a_cut_one_follows(depth, buffers, seed):
    wall = small_panel(3, 2, depth, ports={"serial": True}, **SLOW)
    assert plan_store(plan_wall(wall)).buffers == buffers
    seen = seen_from_serial(wall, seed, 2, then=tpm2_frame(noise(wall, 99))[:-4])
    assert seen == sorted(seen)
    assert seen[-1] == 5


@SEEDS
def test_serial_frames_on_a_board_with_room_for_two_buffers_only(seed, monkeypatch):
    chip = replace(BOARDS["icebreaker"].chip, rams=(Ram(3, 6, 16),))
    monkeypatch.setitem(BOARDS, "icebreaker", replace(BOARDS["icebreaker"], chip=chip))
    monkeypatch.setattr("ledwall_hdl.links.serial.queue.MAX_QUEUE_PIXELS", 4)
    wall = small_panel(3, 2, 12, ports={"serial": True}, **SLOW)
    assert plan_store(plan_wall(wall)).buffers == 2
    seen = seen_from_serial(wall, seed, 3)
    assert seen == sorted(seen)
    assert seen[-1] == 5


@SEEDS
@pytest.mark.parametrize(("cell", "depth"), [("recirculating", 10), ("countdown", 3), ("latch", 4)])
def test_serial_frames_on_cells(cell, depth, seed):
    assert seen_from_serial(cells(cell, depth, ports={"serial": True}, **SLOW), seed, 10) == [5]


SCREEN = {"modules": {}, "video": {"mode": "4x4", "total": "24x7", "pixel_mhz": 20}}
MODULES = {
    "panels": small_panel(4, 4, 9, **SCREEN),
    "a budget": small_panel(4, 4, 8, power={"budget_a": 0.1}, **SCREEN),
    "cells": cells("countdown", 8, "two-field", **SCREEN),
}


@needs_compiler
@SEEDS
@pytest.mark.parametrize("wall", MODULES.values(), ids=MODULES)
def test_a_module_that_is_slower_than_its_video(wall, seed):
    plan, pictures = plan_wall(wall), [noise(wall, 10 * seed + n) for n in range(7)]
    period, video = plan.timetable.period, []
    for picture, gap in zip(pictures, spacings(seed, period, 7), strict=True):
        frame = video_frame(plan.screen.mode, picture, 0, 0)
        video += [frame, np.repeat(frame[-1], gap)]  # a longer blanking
    feed = video_feed(plan.screen, np.concatenate(video))
    clocks = int(len(feed.words) * feed.clocks) + 200
    link = run_cxxrtl(adapter_harness(plan), Stimulus(clocks, feed=feed)).trace
    stimulus = Stimulus(clocks + 19 * period, feed=Feed(link.every_clock("links", 0, 6), 1))
    trace = run_cxxrtl(module_harness(plan), stimulus).trace
    assert_left_showing(plan, trace, pictures[-1])
    assert not trace.every_clock("errors", 0, 16).any()
    if wall is MODULES["panels"]:
        seen = pictures_shown(plan, wall_pins(trace), pictures)
        assert seen == sorted(seen)
