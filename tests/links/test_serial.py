from itertools import groupby

import numpy as np
import pytest
from amaranth import Module
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out
from hypothesis import given, settings
from hypothesis import strategies as st
from ledfx_senders.encoders import encode_adalight

from ledwall_hdl.blocks.hub75_driver import hub75_pins
from ledwall_hdl.links import SerialLink
from ledwall_hdl.links.adalight import AdalightParser
from ledwall_hdl.simulation.amaranth_engine import run_amaranth
from ledwall_hdl.simulation.harness import Harness, Stimulus, pixel_beats
from ledwall_hdl.simulation.measure import panel_model
from ledwall_hdl.systems import Hub75Core
from ledwall_hdl.wall import plan_wall
from tests.helpers import frames_shown, linear_levels, noise, pixels_out, serial_drives, small_panel

BIT_CLOCKS = 6
SILENCE = 2100  # a little over 20 ms


def slow_wall(width=3, height=2, depth=4):
    """A wall whose clock is so slow that the link's silence is a few thousand clocks."""
    timing = {"clock_mhz": 0.102}
    return small_panel(width, height, depth, timing=timing, board={"baud": 17_000})


def frame(picture):
    return encode_adalight(picture.reshape(-1, 3), "RGB")


def ledfx_frame(picture):
    """LedFx 2.2.1 counts the pixels without the minus one."""
    high, low = divmod(picture.size // 3, 256)
    return b"Ada" + bytes([high, low, high ^ low ^ 0x55]) + picture.tobytes()


def pixels_from(wall, *bursts, more=()):
    drives, end = [(0, "pixels_ready", 1), *more], -SILENCE + 5
    for burst in bursts:
        changes, end = serial_drives(burst, BIT_CLOCKS, end + SILENCE)
        drives += changes
    harness = Harness(SerialLink(plan_wall(wall)), 1e6)
    return pixels_out(run_amaranth(harness, Stimulus(end + 20, (), drives)).trace)


@settings(max_examples=10)
@given(st.integers(1, 5), st.sampled_from([2, 4, 6]), st.sampled_from([frame, ledfx_frame]))
def test_back_to_back_frames_from_either_kind_of_sender(width, height, encode):
    wall = slow_wall(width, height)
    first, second = noise(wall, 1), noise(wall, 2)
    due = pixel_beats(first) + pixel_beats(second)
    assert pixels_from(wall, encode(first) + encode(second)) == due


@pytest.mark.parametrize(
    "junk",
    [b"A", b"Ad", b"AdaAda\0", b"Ada\0\5\0" + bytes(18), b"Ada\0\1\x54" + bytes(6), b"\xff\0\x55"],
    ids=["A", "Ad", "cut header", "bad check", "other size", "noise"],
)
def test_junk_before_a_frame_is_skipped(junk):
    wall = slow_wall()
    assert pixels_from(wall, junk + frame(noise(wall))) == pixel_beats(noise(wall))


def test_a_header_among_the_pixels_is_pixels():
    wall = slow_wall()
    picture = noise(wall)
    picture.ravel()[3:9] = list(frame(picture)[:6])
    assert pixels_from(wall, frame(picture)) == pixel_beats(picture)


def test_silence_ends_a_cut_frame():
    wall = slow_wall()
    cut, whole = noise(wall, 1), noise(wall, 2)
    due = pixel_beats(cut)[:2] + pixel_beats(whole)
    assert pixels_from(wall, frame(cut)[:13], frame(whole)) == due


def test_a_missing_stop_bit_ends_its_frame():
    wall = slow_wall()
    picture = noise(wall)
    picture[0, 1, 0] = 0xFF
    stop_bit = 5 + (9 * 10 + 9) * BIT_CLOCKS
    more = [(stop_bit + 1, "rx", 0), (stop_bit + 5, "rx", 1)]
    assert pixels_from(wall, frame(picture), more=more) == pixel_beats(picture)[:1]


def test_once_a_pixel_is_lost_the_rest_of_its_frame_is_left_out():
    wall = slow_wall()
    lost, whole = noise(wall, 1), noise(wall, 2)
    drives = [(0, "pixels_ready", 1), (4 * 12, "pixels_ready", 0), (4 * 15, "pixels_ready", 1)]
    for n, byte in enumerate(frame(lost) + frame(whole)):
        drives += [(4 * n, "bytes_payload", byte), (4 * n, "bytes_valid", 1)]
        drives += [(4 * n + 1, "bytes_valid", 0)]
    trace = run_amaranth(Harness(AdalightParser(3, 2), 1e6), Stimulus(200, (), drives)).trace
    assert pixels_out(trace) == pixel_beats(lost)[:3] + pixel_beats(whole)  # the third was refused


class SerialWall(wiring.Component):
    def __init__(self, plan):
        self.plan = plan
        super().__init__({"rx": In(1, init=1), "hub75": Out(hub75_pins(1))})

    def elaborate(self, platform):
        m = Module()
        m.submodules.link = link = SerialLink(self.plan)
        m.submodules.core = core = Hub75Core(self.plan)
        m.d.comb += link.rx.eq(self.rx)
        wiring.connect(m, link.pixels, core.pixels)
        wiring.connect(m, core.hub75, wiring.flipped(self.hub75))
        return m


def shown_of_a_burst(wall, count):
    plan, pictures = plan_wall(wall), [noise(wall, n) for n in range(count)]
    period = plan.timetable.period
    drives, end = serial_drives(b"".join(map(frame, pictures)), BIT_CLOCKS, 5)
    stimulus = Stimulus(end + 4 * period, (), drives)
    trace = run_amaranth(Harness(SerialWall(plan), plan.clock_hz), stimulus).trace
    panels = panel_model(wall)
    frames = [linear_levels(picture, wall.picture.depth) for picture in pictures]
    start = panels.pulses(trace).start[0]
    shown = frames_shown(panels.light(trace), start, trace.clocks, period, frames)
    return [index for index, _ in groupby(shown)]


def test_no_frame_is_lost_while_the_wall_waits_for_a_refresh():
    assert shown_of_a_burst(slow_wall(depth=10), 8) == list(range(8))


def test_frames_that_outrun_the_refresh_are_dropped_whole():
    shown = shown_of_a_burst(slow_wall(depth=11), 20)
    assert 5 < len(shown) < 20
    assert (np.diff(shown) > 0).all()
