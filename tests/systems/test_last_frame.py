"""The last whole frame is left showing, however soon it came, and no refresh mixes two frames."""

from dataclasses import replace
from itertools import groupby

import numpy as np
import pytest

from ledwall_hdl.light.dimming import dimmed_time_on
from ledwall_hdl.simulation.engines.cxxrtl_engine import run_cxxrtl
from ledwall_hdl.simulation.engines.harness import Feed, Stimulus
from ledwall_hdl.simulation.measure import panel_model, wall_light, wall_pins
from ledwall_hdl.simulation.screen import adapter_harness, module_harness, video_feed
from ledwall_hdl.simulation.sources.ethernet import start_seconds
from ledwall_hdl.simulation.sources.video import video_frame
from ledwall_hdl.wall import plan_wall
from ledwall_hdl.wall.boards import BOARDS, Ram
from ledwall_hdl.wall.plan.current import Current
from ledwall_hdl.wall.plan.links import plan_store
from tests.support.cards import (
    ddp,
    ddp_frames,
    on_the_wire,
    packets,
    pictures_seen,
    prepared,
    run_card,
)
from tests.support.helpers import make_wall, noise, small_panel, spacings, tpm2_frame
from tests.support.panels import refreshes_shown
from tests.support.sources import Sources
from tests.support.tools import needs_compiler

SEEDS = pytest.mark.parametrize("seed", range(3))
# A serial frame of six pixels takes 1,400 clocks.
SLOW = {"timing": {"clock_mhz": 0.102}, "board": {"baud": 17_000}}
PORTS = {"serial": True, "wishbone": True}


def cells(cell="recirculating", depth=3, scan="progressive", **tables):
    matrix = {"cell": cell, "width": 2, "height": 3} | ({"scan": scan} if "two" in scan else {})
    return make_wall(matrix=matrix, picture={"depth": depth, "curve": "linear"}, **tables)


def seen_from(source, wall, seed, refreshes, then=b""):
    sources, pictures = Sources(wall), [noise(wall, 10 * seed + n) for n in range(6)]

    async def script(ctx):
        for picture, wait in zip(pictures, spacings(seed, 2 * sources.period), strict=True):
            for _ in range(wait):
                await ctx.tick()
            await getattr(sources, source)(
                ctx, tpm2_frame(picture) if source == "serial" else picture
            )
        await sources.serial(ctx, then)

    return sources.seen(sources.run(script, refreshes * sources.period + 200), pictures)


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
    seen = seen_from("serial", wall, seed, 2, then=tpm2_frame(noise(wall, 99))[:-4])
    assert seen == sorted(seen)
    assert seen[-1] == 5


@SEEDS
def test_serial_frames_on_a_board_with_room_for_two_buffers_only(seed, monkeypatch):
    monkeypatch.setitem(
        BOARDS, "icebreaker", replace(BOARDS["icebreaker"], frame_ram=Ram(3, 6, 16))
    )
    monkeypatch.setattr("ledwall_hdl.links.serial.link.MAX_QUEUE_PIXELS", 4)
    wall = small_panel(3, 2, 12, ports={"serial": True}, **SLOW)
    assert plan_store(plan_wall(wall)).buffers == 2
    seen = seen_from("serial", wall, seed, 3)
    assert seen == sorted(seen)
    assert seen[-1] == 5


@SEEDS
@pytest.mark.parametrize(("cell", "depth"), [("recirculating", 10), ("countdown", 3), ("latch", 4)])
def test_serial_frames_on_cells(cell, depth, seed):
    assert seen_from("serial", cells(cell, depth, ports={"serial": True}, **SLOW), seed, 10) == [5]


NETWORK_WALLS = {
    # The longest copy that a card can have, on the slowest clock.
    "one port": (small_panel(256, 64, 5, network={}, timing={"clock_mhz": 43}), 2),
    "three buffers": (small_panel(66, 64, 9, network={}, timing={"clock_mhz": 100}), 3),
}


@needs_compiler
@SEEDS
@pytest.mark.parametrize(("wall", "buffers"), NETWORK_WALLS.values(), ids=NETWORK_WALLS)
def test_ddp_frames_at_line_rate(wall, buffers, seed):
    assert plan_store(plan_wall(wall)).buffers == buffers
    words, pictures = ddp_frames(wall, seed)
    seen = pictures_seen(run_card(words, wall=wall, refreshes=2), pictures, wall)
    assert seen == sorted(seen)
    assert seen[-1] == 5


@needs_compiler
@pytest.mark.parametrize("size", [1462, 150, 6])
def test_no_packet_is_lost_wherever_the_longest_copy_falls_in_a_burst(size):
    wall = NETWORK_WALLS["one port"][0]
    refresh_bytes = int(125e6 / plan_wall(wall).refresh_hz)
    first = noise(wall)
    words = [on_the_wire(wall, packets(first, base=0), 2 * refresh_bytes)]
    pictures = [first]
    # Each round pushes a pixel, and then sends a burst a little later in the refresh.
    for number in range(12):
        pictures += [pictures[-1].copy(), pictures[-1].copy()]
        count = min(200 * size, 16_000) // 3
        pictures[-2][-1, -1] = pictures[-1][-1, -1] = 255 * (number % 2)
        pictures[-1].reshape(-1, 3)[:count] = noise(wall, number + 1).reshape(-1, 3)[:count]
        pushed = ddp(pictures[-2][-1, -1].tobytes(), first.size - 3, 0x41)
        burst = on_the_wire(wall, [pushed, *packets(pictures[-1].ravel()[: 3 * count], size, 0)])
        words += [burst, on_the_wire(wall, [], 3 * refresh_bytes - len(burst))]
    # The first run finds when refreshes begin, and the second aims at them.
    trace = run_card(words[0], wall=wall)
    plan, begins = prepared(wall)[0], panel_model(wall).pulses(wall_pins(trace)).start[0]
    sent = start_seconds(plan) * 125e6 + len(words[0])
    early = int(begins * 125 / 43 - sent) % refresh_bytes + refresh_bytes
    aimed = [words[0], on_the_wire(wall, [], early)]
    for burst, rest in zip(words[1::2], words[2::2], strict=True):
        aimed += [burst, rest[:-700]]
    seen = pictures_seen(run_card(np.concatenate(aimed), wall=wall), pictures, wall)
    assert set(seen) >= set(range(0, 25, 2))
    assert 3 < len(seen) - 13 < 12  # some pushed pixels were shown, and some withdrawn


@needs_compiler
def test_with_three_buffers_a_flood_keeps_the_wall_moving_and_a_cut_frame_costs_nothing():
    wall = NETWORK_WALLS["three buffers"][0]
    pictures = [noise(wall, n) for n in range(30)]
    flood = [x for picture in pictures for x in packets(picture, base=0)][:-1]
    words = on_the_wire(wall, flood)
    seen = pictures_seen(run_card(words, wall=wall), pictures, wall)
    assert seen[-1] == 28
    assert len(seen) >= len(words) / 125e6 * plan_wall(wall).refresh_hz


def assert_left_showing(plan, trace, picture):
    levels = plan.led_levels(picture)
    brightness = Current(plan).brightness(levels.sum())
    cycle = plan.timetable.period * (1 if brightness == 255 else 16)
    on = wall_light(plan.wall, wall_pins(trace)).time_on(trace.clocks - cycle, trace.clocks)
    assert (on == dimmed_time_on(plan.timetable, levels, brightness)).all()


@needs_compiler
@SEEDS
def test_ddp_frames_within_a_budget(seed):
    tables = {"network": {}, "timing": {"clock_mhz": 50}, "power": {"budget_a": 0.5}}
    wall = small_panel(192, 64, 3, **tables)
    plan = plan_wall(wall)
    assert plan_store(plan).buffers == 2
    words, pictures = ddp_frames(wall, seed)
    assert Current(plan).brightness(plan.led_levels(pictures[-1]).sum()) < 255
    assert_left_showing(plan, run_card(words, wall=wall, refreshes=18), pictures[-1])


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
        seen = [index for index, _ in groupby(refreshes_shown(plan, wall_pins(trace), pictures))]
        assert seen == sorted(seen)
