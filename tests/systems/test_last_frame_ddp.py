"""The last frame that DDP pushed is left showing, however soon it came, and none is torn."""

import numpy as np
import pytest

from ledwall_hdl.simulation.measure import wall_pins
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.simulation.sources.ethernet import start_seconds
from ledwall_hdl.wall import plan_wall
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
from tests.support.helpers import noise, small_panel
from tests.support.panels import assert_left_showing
from tests.support.tools import needs_compiler

pytestmark = pytest.mark.long
SEEDS = pytest.mark.parametrize("seed", range(3))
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
@pytest.mark.parametrize("size", [1462, 6])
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


@needs_compiler
@SEEDS
def test_ddp_frames_within_a_budget(seed):
    tables = {"network": {}, "timing": {"clock_mhz": 50}, "power": {"budget_a": 0.05}}
    wall = small_panel(192, 64, 3, **tables)
    plan = plan_wall(wall)
    assert plan_store(plan).buffers == 2
    words, pictures = ddp_frames(wall, seed)
    assert Current(plan).brightness(plan.led_levels(pictures[-1]).sum()) < 255
    assert_left_showing(plan, run_card(words, wall=wall, refreshes=18), pictures[-1])
