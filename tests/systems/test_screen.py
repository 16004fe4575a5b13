"""Video through the adapter and a chain of modules, with all that can go wrong on the way."""

from dataclasses import replace

import numpy as np
import pytest

from ledwall_hdl.simulation.engines.harness import NO_EDGE
from ledwall_hdl.simulation.measure import wall_pins
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.simulation.sources.video import DE, VSYNC
from ledwall_hdl.wall.link_format import HOP_CLOCKS
from tests.support.helpers import linear_levels
from tests.support.screens import (
    FRAME_CLOCKS,
    MODE,
    PICTURES,
    PLAN,
    WALL,
    final,
    frames_seen,
    link_bits,
    refreshes,
    run_chain,
    video,
)
from tests.support.tools import needs_compiler

pytestmark = needs_compiler
PERIOD = PLAN.timetable.period
FRAME_WORDS = MODE.total_width * MODE.total_height


@pytest.fixture(scope="module")
def bits():
    return link_bits(video(range(10)))


def at(frames):
    return int(frames * FRAME_CLOCKS)


@pytest.mark.parametrize("positive", [True, False])
def test_every_module_learns_its_place_and_shows_every_frame_from_the_second(positive):
    traces = run_chain(link_bits(video(range(6), replace(MODE, positive_sync=positive))))
    for place, trace in enumerate(traces):
        assert frames_seen(trace, place) == [1, 2, 3, 4, 5]
        assert (final(trace, "place"), final(trace, "errors")) == (place, 0)


def test_modules_take_a_frame_within_the_stated_skew_and_latency(bits):
    # Resets at different times put the modules' refreshes out of step.
    drives = {n: [(40 * n, "rst", 1), (40 * n + 1, "rst", 0)] for n in range(4)}
    changes = []
    for place, trace in enumerate(run_chain(bits, drives)):
        first = panel_model(WALL.module).pulses(trace).start[0]
        changes.append(first + PERIOD * np.flatnonzero(np.diff(refreshes(trace, place), prepend=0)))
    assert 0 < np.ptp(changes, axis=0).max() <= PLAN.screen.skew_clocks
    assert np.diff(np.array(changes)[:, 0]).max() <= HOP_CLOCKS
    latency_ms = (np.array(changes) - FRAME_CLOCKS * np.arange(1, 10)).max() / 96
    assert 0.8 < latency_ms / PLAN.screen.figures()["latency_ms"] <= 1


def test_every_lane_is_dc_balanced_with_short_runs(bits):
    for sent in (bits, run_chain(bits)[-1].every_clock("link_out", 0, 6)):
        for lane in range(3):
            line = (sent[10:, None] >> [2 * lane, 2 * lane + 1] & 1).ravel().astype(int)
            assert np.ptp(np.cumsum(2 * line - 1)) <= 6
            assert np.diff(np.flatnonzero(np.diff(line))).max() <= 5


def test_a_link_that_arrives_half_a_clock_late_works(bits):
    late = (bits << 1 & 0b101010) | (np.roll(bits, 1) >> 1 & 0b010101)
    assert frames_seen(run_chain(late, count=1)[0], 0) == list(range(1, 10))


@pytest.mark.parametrize("ppm", [200, -200, 9000])
def test_clocks_that_differ_lose_nothing(ppm):
    for place, trace in enumerate(run_chain(link_bits(video(range(40))), ratio=1 + ppm / 1e6)):
        assert frames_seen(trace, place) == list(range(1, 40))
        assert final(trace, "errors") == 0


@pytest.mark.parametrize("seed", range(8))
def test_bit_errors_cost_frames_and_are_counted_but_never_show(bits, seed):
    random, damaged = np.random.default_rng(seed), bits.copy()
    for clock in random.integers(at(2), at(8), size=2 + 4 * seed):
        burst = damaged[clock : clock + random.choice([1, 1, 2, 30])]
        burst ^= (1 << random.integers(6, size=len(burst))).astype(np.uint32)
    lost = 0
    for place, trace in enumerate(run_chain(damaged)):
        seen = frames_seen(trace, place)
        assert (seen[0], seen[-1]) == (1, 9)
        assert seen == sorted(seen)
        assert final(trace, "errors") == 9 - len(seen)
        lost += 9 - len(seen)
    assert lost or seed < 2


def test_no_single_bit_error_in_a_frame_shows(bits):
    """A frame for each clock of a line's packets and of the closing one, with one bit wrong."""
    closing = (MODE.height + MODE.front_porch) / MODE.total_height
    clocks = [
        *range(at(2 / MODE.total_height), at(3 / MODE.total_height)),
        *range(at(closing), at(closing) + 40),
    ]
    damaged = link_bits(video([n % 7 for n in range(len(clocks) + 2)]))
    for frame, clock in enumerate(clocks, 1):
        damaged[at(frame) + clock] ^= 1 << frame % 6
    (trace,) = run_chain(damaged, count=1)
    seen = frames_seen(trace, 0, pictures=PICTURES[:7])
    assert 40 < final(trace, "errors") == len(clocks) + 1 - len(seen)


@pytest.mark.parametrize("floating", ["stopped", "low", "noise"])
@pytest.mark.parametrize("seed", range(3))
def test_a_cable_is_pulled_and_put_back(bits, floating, seed):
    random, pulled = np.random.default_rng(seed), bits.copy()
    out, back = random.integers(at(2), at(4)), random.integers(at(6), at(7))
    noise = random.integers(64, size=back - out) | NO_EDGE * random.integers(2, size=back - out)
    pulled[out:back] = {"stopped": NO_EDGE, "low": 0, "noise": noise}[floating]
    for place, trace in enumerate(run_chain(pulled)):
        seen = frames_seen(trace, place)
        assert seen[0] == 1
        assert seen[-3:] == [7, 8, 9]
        assert not {4, 5} & set(seen)


@pytest.mark.parametrize("frames", [1, 64], ids=["the next", "one of the same number"])
def test_half_a_frame_is_not_joined_to_half_of_another(frames):
    pulled = link_bits(video(range(frames + 6)))
    # Out after a line of the next module's, and in again at the same moment some frames on.
    cut = at(2 + 2.85 / MODE.total_height)
    pulled[cut : cut + at(frames) // 5 * 5] = NO_EDGE
    assert frames_seen(run_chain(pulled, count=1)[0], 0) == [1, *range(frames + 3, frames + 6)]


@pytest.mark.parametrize("when", [3.05, 3.2, 3.4, 3.6])
@pytest.mark.parametrize("clocks", [1, 900])
def test_a_module_is_reset_in_mid_frame(bits, when, clocks):
    drives = {1: [(at(when), "rst", 1), (at(when) + clocks, "rst", 0)]}
    traces = run_chain(bits, drives)
    assert frames_seen(traces[0], 0) == list(range(1, 10))
    assert frames_seen(traces[1], 1, since=at(when) + 2)[-5:] == [5, 6, 7, 8, 9]
    for place in (2, 3):
        seen = frames_seen(traces[place], place)
        assert seen[:2] + seen[-5:] == [1, 2, 5, 6, 7, 8, 9]


@pytest.mark.parametrize("clock", range(75, 175, 20))
def test_the_adapter_is_reset_as_a_frame_begins(clock):
    drives = [(at(3) + clock, "rst", 1), (at(3) + clock + 3, "rst", 0)]
    for place, trace in enumerate(run_chain(link_bits(video(range(6)), drives))):
        assert frames_seen(trace, place)[-2:] == [4, 5]


LARGER = replace(MODE, width=20, height=24, total_width=50, total_height=30, positive_sync=False)


@pytest.mark.parametrize("cut", [0, 5, 43 * 3 + 7, 43 * 9])
@pytest.mark.parametrize("start", [0, 50 * 4 + 2, 50 * 12])
def test_the_video_mode_changes_at_any_moment(cut, start):
    old, new = video(range(4))[: 3 * FRAME_WORDS + cut], video(range(4, 9), LARGER)[start:]
    for place, trace in enumerate(run_chain(link_bits(np.concatenate([old, new])))):
        seen = frames_seen(trace, place)
        assert seen[:2] + seen[-3:] == [1, 2, 6, 7, 8]


def test_a_mode_that_is_too_small_or_too_fast_holds_the_picture():
    fast = replace(MODE, total_width=13, total_height=70)
    small = video([3, 4, 5]).reshape(-1, MODE.total_width)
    small[:, 10:] &= ~np.uint32(DE)
    words = [video(range(3)), small.ravel(), video([6, 7, 8], fast), video([9, 10])]
    for place, trace in enumerate(run_chain(link_bits(np.concatenate(words)))):
        assert frames_seen(trace, place) == [1, 2, 9, 10]


def test_a_glitch_on_vsync_does_not_make_the_rest_of_a_frame_a_picture():
    words = video(range(7), LARGER)
    words[3 * 1500 + 50 * 10 + 30] ^= VSYNC
    for place, trace in enumerate(run_chain(link_bits(words))):
        assert frames_seen(trace, place) == [1, 2, 5, 6]


def test_a_frame_with_one_short_line_is_not_shown():
    words = video(range(6))
    words[3 * FRAME_WORDS + 4 * MODE.total_width] &= ~np.uint32(DE)
    assert frames_seen(run_chain(link_bits(words), count=1)[0], 0) == [1, 2, 4, 5]


def test_brightness_still_arrives_when_video_stops_in_mid_packet():
    words = video(range(4))[: 3 * FRAME_WORDS + MODE.total_width + 6]
    bits = link_bits(words, [(at(5), "brightness", 128)], more_clocks=at(20))
    (trace,) = run_chain(bits, count=1)
    light = panel_model(WALL.module).light(wall_pins(trace))
    on = light.time_on(trace.clocks - 16 * PERIOD, trace.clocks)
    assert (on == 8 * linear_levels(PICTURES[2][:4, :4], 4)).all()


def test_without_video_the_picture_holds_and_dims_then_goes_dark_and_comes_back():
    silence = np.full(110_000, NO_EDGE)  # 2.2 s
    words = np.concatenate([video(range(3)), silence, video([3, 4])])
    drives = [(at(30), "brightness", 128), (at(60), "brightness", 255)]
    (trace,) = run_chain(link_bits(words, drives), count=1)
    light = panel_model(WALL.module).light(wall_pins(trace))

    def shown(start):
        return light.time_on(start, start + 16 * PERIOD) / 16

    held, dark = linear_levels(PICTURES[2][:4, :4], 4), at(2.6) + 192_000
    assert (shown(at(20)) == held).all()
    assert (shown(at(40)) == held / 2).all()
    assert (shown(dark - 17 * PERIOD) == held).all()
    assert not shown(dark + 2 * PERIOD).any()
    assert (
        light.time_on(trace.clocks - PERIOD, trace.clocks) == linear_levels(PICTURES[4][:4, :4], 4)
    ).all()
