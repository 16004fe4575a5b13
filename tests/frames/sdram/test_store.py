"""Walls whose frames are in SDRAM, from DDP at the RGMII pins to the light at the panels'."""

from itertools import count

import numpy as np
import pytest
from amaranth.hdl import Fragment, MemoryInstance
from hypothesis import given, settings

from ledwall_hdl import LedwallError
from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.engines.cxxrtl_engine import run_cxxrtl
from ledwall_hdl.simulation.engines.harness import Harness, Stimulus
from ledwall_hdl.simulation.sdram.chip import SdramChip
from ledwall_hdl.simulation.sdram.fitted import WithSdram, check_sdram
from ledwall_hdl.simulation.sdram.rules import PARTS
from ledwall_hdl.simulation.sources.ethernet import start_seconds
from ledwall_hdl.systems import NetworkWall
from ledwall_hdl.wall import plan_wall
from ledwall_hdl.wall.plan.network import Intake
from ledwall_hdl.wall.plan.sdram import choice
from ledwall_hdl.wall.plan.sdram.choice import sdram_traffic
from tests.support.cards import ddp, ddp_frames, on_the_wire, packets, pictures_seen, run_card
from tests.support.helpers import noise
from tests.support.sdram import V7, sdram_wall, sdram_walls
from tests.support.tools import needs_compiler

pytestmark = needs_compiler
# No size is a power of two, a row is two chunks, and a line ends in mid-segment.
WALL = sdram_wall(37, 12, 5, V7, layout={"chain": 2, "parallel": 3})

PLACES = [
    {"x": 17, "rotation": 90, "color_order": "gbr"},
    {"y": 3, "white_balance": [0.6, 1, 0.3], "mirror": "horizontal"},
    {"x": 30, "y": 20, "cable": 11, "rotation": 180},
    {"cable": 11, "unused": True},
]
FEATURES = {
    "places, chips, a camera and a budget on a 5A-75E": sdram_wall(
        16,
        8,
        5,
        "colorlight-5a-75e-v8",
        place=PLACES,
        panel={"driver": "fm6126a", "row_addressing": 3},
        timing={"shift_mhz": 10, "refresh_hz": 4000},
        camera={"shutter": "1/8000"},
        power={"budget_a": 0.2},
    ),
    "self-PWM chips, dimmed": sdram_wall(
        32,
        8,
        9,
        layout={"parallel": 3, "rotation": 270},
        panel={"driver": "fm6363"},
        picture={"brightness": 100},
        timing={"clock_mhz": 50, "shift_mhz": 25},
    ),
}


@pytest.mark.long
@pytest.mark.parametrize("wall", FEATURES.values(), ids=FEATURES)
def test_light_is_exact(wall):
    result = simulate(wall, noise(wall))
    assert result.faults == []
    if budget := wall.power.budget_a:
        assert 0.97 * budget < result.report["measured"]["current_a"] <= budget


@pytest.mark.bench
@settings(max_examples=12)
@given(sdram_walls())
def test_light_is_exact_on_any_wall(wall):
    assert simulate(wall, noise(wall)).faults == []


def seen(*bursts, pictures, wall=WALL, **timing):
    trace = run_card(*bursts, wall=wall, **timing)
    check_sdram(trace)
    return pictures_seen(trace, pictures, wall)


@pytest.mark.parametrize("seed", range(4))
def test_the_last_frame_is_left_showing_and_none_is_torn(seed):
    words, pictures = ddp_frames(WALL, seed)
    shown = seen(words, pictures=pictures, refreshes=30)
    assert shown == sorted(shown)
    assert shown[-1] == 5


def test_any_bytes_can_be_changed_alone_and_the_test_card_does_not_last():
    random, pictures = np.random.default_rng(0), [np.zeros((36, 74, 3), np.uint8)]
    bursts = []
    for _ in range(12):
        pictures.append(pictures[-1].copy())
        bytes_, blocks = pictures[-1].ravel(), []
        starts = random.integers(len(bytes_) - 200, size=5).tolist()
        for start in *starts, 0, 222, 221, len(bytes_) - 1:  # a line has 222 bytes
            part = bytes_[start:][: random.choice([1, 2, 3, 5, 48, 200])]
            part[:] = random.integers(256, size=len(part))
            blocks.append(ddp(part.tobytes(), start))
        bursts.append(on_the_wire(WALL, [*blocks, ddp(flags=0x41)]))
    assert seen(*bursts, pictures=pictures) == list(range(1, 13))


def test_frames_at_the_planned_rate_all_show_and_a_flood_keeps_the_wall_moving():
    pictures = [noise(WALL, n) for n in range(40)]
    bursts = [on_the_wire(WALL, packets(x, base=0)) for x in pictures]
    seconds = Intake(plan_wall(WALL)).frame_seconds
    assert seen(*bursts, pictures=pictures, seconds=seconds, refreshes=6) == list(range(40))
    shown = seen(np.concatenate(bursts), pictures=pictures, refreshes=60)
    assert shown == sorted(shown)
    assert (4 < len(shown) < 40, shown[-1]) == (True, 39)


@pytest.mark.long
def test_frames_queue_up_for_a_refresh_that_is_slower_than_their_making():
    wall = sdram_wall(16, 8, 6, timing={"min_pulse_ns": 1000})
    pictures, period = [noise(wall, n) for n in range(9)], 1 / plan_wall(wall).refresh_hz
    bursts = [on_the_wire(wall, packets(x, base=0)) for x in pictures]
    shown = seen(*bursts, pictures=pictures, wall=wall, seconds=period / 4, refreshes=10)
    assert (shown[:3], shown == sorted(shown), shown[-1]) == ([0, 1, 2], True, 8)


def test_a_memory_that_fails_its_test_leaves_the_panels_dark():
    plan = plan_wall(WALL)
    card = WithSdram(NetworkWall(plan), SdramChip(PARTS["M12L16161A"], 12.5, rows=3))  # too few
    clocks = int(2 * start_seconds(plan) * plan.clock_hz)
    trace = run_cxxrtl(Harness(card, plan.clock_hz), Stimulus(clocks)).trace
    assert [len(trace.edges(x)) for x in ("sdram_failed", "sdram_passed")] == [1, 0]
    assert trace.edges("hub75_oe_n").tolist() == [0]


def hungry(width, cables=8):
    """Every step is as short as a line, and the shorter that is, the more of the bus it needs."""
    timing = {"clock_mhz": 50, "shift_mhz": 25, "min_pulse_ns": 0, "blanking_ns": 0}
    return sdram_wall(
        width, 32, 3, "colorlight-5a-75e-v8", layout={"parallel": cables}, timing=timing
    )


def is_accepted(wall):
    try:
        return bool(plan_wall(wall))
    except LedwallError as error:
        assert "starve" in str(error)  # noqa: PT017
        return False


def worst_traffic(wall):
    """The pictures seen, if single bytes rain on scattered rows while each buffer is made."""
    random, pictures, bursts = np.random.default_rng(0), [noise(wall, n) for n in range(2)], []
    for picture in pictures:
        places = random.integers(picture.size, size=100).tolist()
        rain = [ddp(picture.tobytes()[at : at + 1], at) for at in places]
        bursts.append(on_the_wire(wall, [*packets(picture, base=0), *rain]))
    seconds = 2 * Intake(plan_wall(wall)).showing_seconds
    return seen(*bursts, pictures=pictures, wall=wall, seconds=seconds)


@pytest.mark.long
def test_the_hungriest_scan_that_the_plan_accepts_does_not_starve():
    width = next(x for x in count(8) if is_accepted(hungry(x)))
    assert width > 8
    assert sdram_traffic(plan_wall(hungry(width))).free_share < 0.055
    assert worst_traffic(hungry(width)) == [0, 1]


@pytest.mark.bench
def test_a_scan_that_needs_more_than_the_whole_bus_does_starve(monkeypatch):
    monkeypatch.setattr("ledwall_hdl.wall.plan.require_sdram", lambda plan: None)
    monkeypatch.setattr(choice.Traffic, "free_share", 0.5)
    with pytest.raises(AssertionError, match="shows no whole frame"):
        worst_traffic(hungry(8, 16))


def test_pixels_beyond_the_wall_are_left_out():
    picture = noise(WALL)
    blocks = [*packets(picture, base=0), ddp(bytes(900), picture.size - 3, flags=0x41)]
    after = picture.copy()
    after[-1, -1] = 0
    assert seen(on_the_wire(WALL, blocks), pictures=[picture, after])[-1] == 1


def depths(fragment):
    for part, name, _ in fragment.subfragments:
        if isinstance(part, MemoryInstance) and name != "storage":  # a FIFO keeps to its own words
            yield part._data.depth
        yield from depths(part)


def test_no_address_lies_beyond_a_memory():
    """Such a read is undefined in Verilog, and stops the compiled model, even if it is unused."""
    network = {"protocols": ["ddp", "sacn", "artnet", "colorlight"]}
    wall = sdram_wall(37, 28, 5, layout={"chain": 2, "parallel": 3}, network=network)
    assert {x.bit_count() for x in depths(Fragment.get(NetworkWall(plan_wall(wall)), None))} == {1}
