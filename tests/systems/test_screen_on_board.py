"""What a screen's boards show when something is missing: the test card, and three LEDs each."""

from itertools import groupby

import numpy as np
import pytest

from ledwall_hdl.light import draw_test_card
from ledwall_hdl.simulation.engines.amaranth_engine import run_amaranth
from ledwall_hdl.simulation.engines.harness import NO_EDGE, Feed, Harness, Stimulus
from ledwall_hdl.simulation.measure import wall_pins
from ledwall_hdl.simulation.screen import video_feed
from ledwall_hdl.simulation.sources.video import VIDEO_PORTS, video_frame
from ledwall_hdl.systems import ScreenAdapter, ScreenModule
from ledwall_hdl.wall import plan_wall
from ledwall_hdl.wall.screen import Mode
from tests.support.helpers import noise, small_panel
from tests.support.panels import refreshes_shown

# So slow that an LED goes out within 2,048 clocks.
WALL = small_panel(
    depth=2,
    modules={},
    video={"mode": "4x4", "total": "44x7", "pixel_mhz": 0.01},
    timing={"clock_mhz": 0.01},
)
PLAN, PICTURE = plan_wall(WALL), noise(WALL)
INPUT, FRAMES, ERRORS = 1, 2, 4
GOOD = np.tile(video_frame(PLAN.screen.mode, PICTURE), 11)
TOO_SMALL = np.tile(video_frame(Mode(3, 4, 44, 7, 0.01), PICTURE[:, :3]), 11)


def adapter(words, clocks):
    harness = Harness(ScreenAdapter(PLAN, on_board=True), 1e4, fed=("video_clock", *VIDEO_PORTS))
    return run_amaranth(harness, Stimulus(clocks, feed=video_feed(PLAN.screen, words))).trace


def module(bits):
    harness = Harness(ScreenModule(PLAN, on_board=True), 1e4, fed=("link_clock", "link_in"))
    trace = run_amaranth(harness, Stimulus(len(bits), feed=Feed(bits, 1))).trace
    shown = refreshes_shown(PLAN, wall_pins(trace), [draw_test_card(4, 4), PICTURE])
    return leds(trace, len(bits) - 1), [number for number, _ in groupby(shown)]


def leds(trace, clock):
    return int(trace.sample("status", np.array([clock]))[0])


@pytest.fixture(scope="module")
def good():
    """Video, and then none."""
    return adapter(GOOD, len(GOOD) + 2200)


def test_the_adapter_tells_good_video_from_none_and_from_a_mode_that_is_too_small(good):
    assert [leds(good, x) for x in (0, len(GOOD), good.clocks - 1)] == [0, INPUT | FRAMES, 0]
    assert leds(adapter(TOO_SMALL, len(GOOD)), len(GOOD) - 1) == INPUT | ERRORS


def test_a_module_shows_the_card_until_a_frame_comes_and_tells_why(good):
    bits = good.every_clock("links", 0, 6)
    assert module(np.full(600, NO_EDGE)) == (0, [0])
    assert module(bits[-1500:]) == (INPUT, [0])
    assert module(bits[: len(GOOD)]) == (INPUT | FRAMES, [0, 1])
    damaged = bits[: len(GOOD)].copy()
    damaged[-500] ^= 0b111
    assert module(damaged) == (INPUT | FRAMES | ERRORS, [0, 1])
