from functools import cache
from itertools import pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from ledfx_senders.encoders import encode_adalight

from ledwall_hdl.links import SerialLink
from ledwall_hdl.links.serial.parser import SerialParser
from ledwall_hdl.simulation.engines.amaranth_engine import run_amaranth
from ledwall_hdl.simulation.engines.harness import Harness, Stimulus, pixel_beats
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import (
    noise,
    pixels_out,
    run_long,
    serial_drives,
    small_panel,
    tpm2_frame,
)
from tests.support.panels import shown_from_serial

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


def awa_frame(picture):
    """By the rules of HyperHDR's DriverSerialAdalight.cpp."""
    data = picture.ravel().astype(int)
    third = int((data ^ np.arange(len(data)) % 256).sum() % 255)
    sums = [data.sum() % 255, data.cumsum().sum() % 255, 0xAA if third == 0x41 else third]
    return b"Awa" + frame(picture)[3:] + bytes(sums)


@cache
def link_harness(wall):
    return Harness(SerialLink(plan_wall(wall)), 1e6)


def link_trace(wall, *bursts, more=()):
    drives, end = [(0, "pixels_ready", 1), *more], -SILENCE + 5
    for burst in bursts:
        changes, end = serial_drives(burst, BIT_CLOCKS, end + SILENCE)
        drives += changes
    engine = run_long if wall == slow_wall() else run_amaranth  # most tests share that wall
    return engine(link_harness(wall), Stimulus(end + 20, (), drives)).trace


def pixels_from(wall, *bursts, more=()):
    return pixels_out(link_trace(wall, *bursts, more=more))


def whole_frames(wall, *bursts):
    """Those that a wall would show."""
    beats, count = pixels_from(wall, *bursts), wall.width * wall.height
    starts = [n for n, beat in enumerate(beats) if beat >> 24 & 1]
    return [beats[a:b] for a, b in pairwise([*starts, len(beats)]) if b - a == count]


@settings(max_examples=10)
@given(
    st.integers(1, 5),
    st.sampled_from([2, 4, 6]),
    st.sampled_from([frame, ledfx_frame, tpm2_frame, awa_frame]),
)
def test_back_to_back_frames_from_any_kind_of_sender(width, height, encode):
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


@pytest.mark.parametrize("encode", [frame, tpm2_frame, awa_frame])
@pytest.mark.parametrize("at", [3, 12, 17])
@pytest.mark.parametrize("then", [frame, tpm2_frame, None])
def test_a_header_among_the_pixels_is_pixels(encode, at, then):
    wall = slow_wall()
    picture, following = noise(wall), noise(wall, 1)
    picture.ravel()[at : at + 6] = list(frame(picture)[:6][: 18 - at])
    bursts = [encode(picture) + then(following)] if then else [encode(picture), b""]
    assert whole_frames(wall, *bursts) == [
        pixel_beats(x) for x in (picture, following)[: 1 + bool(then)]
    ]


@pytest.mark.parametrize("encode", [frame, ledfx_frame, tpm2_frame, awa_frame])
@pytest.mark.parametrize("lost", [1, 2, 3, 5, 6, 7, 17])
def test_a_frame_that_lost_bytes_never_shows_and_the_link_recovers_without_a_pause(encode, lost):
    wall = slow_wall()
    cut, *others = (noise(wall, n) for n in range(3))
    found = whole_frames(wall, encode(cut)[:-lost] + b"".join(map(encode, others)))
    due = [pixel_beats(picture) for picture in others]
    assert found == due if lost < 4 else found in (due, due[1:])


def parsed(width, height, data):
    """The parser's pixels, for bytes that come as quickly as it allows."""
    drives = [(0, "pixels_ready", 1)]
    for n, byte in enumerate(data):
        drives += [(3 * n, "bytes_payload", byte), (3 * n, "bytes_valid", 1)]
        drives += [(3 * n + 1, "bytes_valid", 0), (3 * n + 1, "bytes_payload", 0x5A)]
    harness = Harness(SerialParser(width, height), 1e6)
    return pixels_out(run_amaranth(harness, Stimulus(3 * len(data) + 9, (), drives)).trace)


def test_awas_sums_at_their_edges_and_past_256_bytes():
    wall = slow_wall(25, 4)
    pictures = [noise(wall), noise(wall) * 0, noise(wall) | 255, noise(wall) | 254]
    pictures.append(next(x for n in range(9999) if awa_frame(x := noise(wall, n))[-1] == 0xAA))
    for first in range(256):  # and one whose third sum is sent as 0xAA in place of an "A"
        picture = np.insert(noise(wall).ravel()[1:], 0, first).reshape(4, 25, 3)
        if (picture.ravel() ^ np.arange(300) % 256).sum() % 255 == 0x41:
            pictures.append(picture)
    assert len(pictures) > 5
    due = [beat for picture in pictures for beat in pixel_beats(picture)]
    assert parsed(25, 4, b"".join(map(awa_frame, pictures))) == due


@pytest.mark.parametrize("at", [6, 14, 23, 24, 25, 26])
def test_an_awa_frame_with_a_changed_byte_lacks_its_last_pixel_and_the_next_comes(at):
    bad, good = noise(slow_wall()), noise(slow_wall(), 1)
    data = bytearray(awa_frame(bad))
    data[at] ^= 0x10
    assert parsed(3, 2, bytes(data) + awa_frame(good))[5:] == pixel_beats(good)


def test_a_tpm2_frame_without_its_end_byte_or_of_another_size_never_shows():
    wall = slow_wall()
    good = tpm2_frame(noise(wall))
    bursts = good[:-1], good[:-1] + b"\x35" + tpm2_frame(noise(slow_wall(2, 2))) + good
    assert whole_frames(wall, *bursts) == [pixel_beats(noise(wall))]


@settings(max_examples=10)
@given(st.binary(max_size=30), st.sampled_from([frame, tpm2_frame]))
def test_after_any_noise_and_a_pause_the_next_frame_comes(junk, encode):
    wall = slow_wall()
    whole = encode(noise(wall))
    assert whole_frames(wall, junk + whole[:9], whole) == [pixel_beats(noise(wall))]


def test_a_cable_that_is_pulled_low_and_put_back():
    wall = slow_wall()
    data = frame(noise(wall))
    drives, end = serial_drives(data[:13], BIT_CLOCKS, 5)
    later, end = serial_drives(data, BIT_CLOCKS, end + 600)
    drives += [(0, "pixels_ready", 1), (drives[-1][0] - 20, "rx", 0), (later[0][0] - 30, "rx", 1)]
    drives = [x for x in drives if not drives[-2][0] < x[0] < drives[-1][0]] + later
    trace = run_long(link_harness(wall), Stimulus(end + 20, (), drives)).trace
    assert pixels_out(trace) == pixel_beats(noise(wall))[:2] + pixel_beats(noise(wall))


@pytest.mark.parametrize(
    ("command", "brightness"),
    [("C9 C0 00 02 42 20 36", 32), ("C9 C0 00 02 42 20 37", 255), ("C9 C0 00 02 43 20 36", 255)],
)
def test_only_a_whole_command_sets_the_brightness(command, brightness):
    wall = slow_wall()
    trace = link_trace(wall, bytes.fromhex(command) + frame(noise(wall)))
    assert trace.sample("brightness", np.array([0, trace.clocks - 1])).tolist() == [255, brightness]
    assert pixels_out(trace) == pixel_beats(noise(wall))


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
    trace = run_amaranth(Harness(SerialParser(3, 2), 1e6), Stimulus(200, (), drives)).trace
    assert pixels_out(trace) == pixel_beats(lost)[:3] + pixel_beats(whole)  # the third was refused


def shown_of_a_burst(wall, count):
    pictures = [noise(wall, n) for n in range(count)]
    return shown_from_serial(wall, b"".join(map(frame, pictures)), pictures)


def test_no_frame_is_lost_while_the_wall_waits_for_a_refresh():
    assert shown_of_a_burst(slow_wall(depth=10), 8) == list(range(8))


def test_frames_that_outrun_the_refresh_are_dropped_whole():
    shown = shown_of_a_burst(slow_wall(depth=11), 20)
    assert 5 < len(shown) < 20
    assert (np.diff(shown) > 0).all()
