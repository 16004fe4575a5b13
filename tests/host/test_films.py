import os
import re
import time
import tracemalloc
from fractions import Fraction
from itertools import islice

import av
import numpy as np
import pytest
from PIL import Image

from ledwall_hdl import LedwallError
from ledwall_hdl.host import read_picture
from ledwall_hdl.host.fitting import Fitting
from ledwall_hdl.host.frames import looped
from ledwall_hdl.host.pictures import read_frames
from ledwall_hdl.host.raw import raw_frames
from tests.support.films import save_animation, save_video
from tests.support.helpers import noise, small_panel

PICTURES = [noise(small_panel(8, 4), n) for n in range(3)]
SAME_SIZE = Fitting(8, 4)


def played(frames):
    frames = list(frames)
    return [x.picture() for x in frames], [round(1000 * x.end) for x in frames]


@pytest.mark.parametrize("name", ["a.gif", "a.png", "a.webp"])
def test_an_animation_keeps_its_pictures_and_its_timing(name, tmp_path):
    path = save_animation(tmp_path / name, PICTURES, [50, 10, 300], lossless=True)
    pictures, ends = played(read_frames(path.rename(tmp_path / "é x.JPG"), SAME_SIZE))
    assert np.array_equal(pictures, PICTURES)
    assert ends == [50, 150, 450]  # as in a browser, 10 ms is 100


def test_a_gif_frame_that_changes_one_pixel_keeps_the_others(tmp_path):
    second = PICTURES[0].copy()
    second[1, 2] = 255
    path = save_animation(tmp_path / "a.gif", [PICTURES[0], second], 50, optimize=True)
    assert np.array_equal(played(read_frames(path, SAME_SIZE))[0], [PICTURES[0], second])


def test_the_stand_in_of_an_apng_and_the_pages_of_a_tiff_are_not_played(tmp_path):
    path = save_animation(tmp_path / "a.png", PICTURES, 50, default_image=True)
    assert np.array_equal(played(read_frames(path, SAME_SIZE))[0], PICTURES[1:])
    path = save_animation(tmp_path / "a.tif", PICTURES, 50)
    assert np.array_equal(played(read_frames(path, SAME_SIZE))[0], PICTURES[:1])


def test_a_loop_goes_on_in_time_and_in_number(tmp_path):
    path = save_animation(tmp_path / "a.gif", PICTURES[:2], [50, 30])
    frames = list(islice(looped(lambda: read_frames(path, SAME_SIZE)), 5))
    assert [(x.number, round(1000 * x.start)) for x in frames] == list(
        enumerate([0, 50, 80, 130, 160])
    )


def test_a_video_follows_its_time_stamps(tmp_path):
    path = save_video(tmp_path / "a.mkv", PICTURES, [500, 520, 700])
    pictures, ends = played(read_frames(path.rename(tmp_path / "é: x.GIF"), SAME_SIZE))
    assert np.array_equal(pictures, PICTURES)
    assert ends[:2] == [20, 200]


def halves(width, height):
    """Orange above blue."""
    return np.repeat(
        np.array([[[230, 120, 20]], [[20, 60, 200]]], np.uint8), height // 2, 0
    ).repeat(width, 1)


def test_a_compressed_video_keeps_its_colours(tmp_path):
    path = save_video(tmp_path / "a.mp4", [halves(64, 64)] * 3, [0, 20, 40], "mpeg4", "yuv420p")
    assert read_picture(path, 8, 8)[[0, -1]] == pytest.approx(halves(8, 2).astype(int), abs=4)


@pytest.mark.parametrize("flip", [False, True])
@pytest.mark.parametrize("turns", range(4))
def test_a_phones_video_is_turned_upright_from_all_eight_ways(turns, flip, tmp_path):
    # FFmpeg turns anticlockwise, and then mirrors.
    lying = np.ascontiguousarray(np.rot90(PICTURES[0][:, :: -1 if flip else 1], -turns))
    path = save_video(
        tmp_path / "a.mov",
        [lying],
        [0],
        "png",
        "rgb24",
        lambda x: x.set_display_rotation(90 * turns, hflip=flip),
    )
    assert (read_picture(path, 8, 4) == PICTURES[0]).all()


def flat_video(path, ycbcr, pix_fmt="yuv420p", **tags):
    """Lossless, of one colour. `tags` are H.273's numbers."""
    depth = np.uint16 if "10" in pix_fmt else np.uint8
    frame = av.VideoFrame(64, 64, pix_fmt)
    for plane, value in zip(frame.planes, ycbcr, strict=True):
        np.frombuffer(plane, depth)[:] = value
    with av.open(str(path), "w") as container:
        stream = container.add_stream(
            "libx264", 30, {"qp": "0"}, width=64, height=64, pix_fmt=pix_fmt
        )
        for name, number in tags.items():
            setattr(stream.codec_context, name, number)
        container.mux([*stream.encode(frame), *stream.encode()])
    return read_picture(path, 1, 1).ravel().tolist()


@pytest.mark.parametrize(
    ("ycbcr", "tags"),
    [
        ((51, 109, 212), {"colorspace": 1}),  # BT.709
        ((65, 100, 212), {"colorspace": 6}),  # BT.601
        ((41, 106, 224), {"colorspace": 1, "color_range": 2}),  # in full range
    ],
)
def test_the_red_of_colour_bars_by_each_matrix(ycbcr, tags, tmp_path):
    assert flat_video(tmp_path / "a.mp4", ycbcr, **tags) == pytest.approx([191, 0, 0], abs=3)


HDR = {"pix_fmt": "yuv420p10le", "colorspace": 9, "color_primaries": 9}


@pytest.mark.parametrize(("transfer", "grey", "white"), [(18, 0.38, 0.75), (16, 0.38, 0.58)])
def test_hdr_keeps_its_greys_and_compresses_its_highlights(transfer, grey, white, tmp_path):
    # By ITU-R BT.2408, these signals are 26 and 203 nits. 26 / 203 is sRGB's code 100.
    found = [
        flat_video(tmp_path / "a.mp4", (round(64 + 876 * x), 512, 512), color_trc=transfer, **HDR)
        for x in (0, grey, white, 1)
    ]
    assert np.array(found) == pytest.approx(np.outer([0, 100, 237, 254], [1, 1, 1]), abs=3)


def test_an_hlg_videos_colours_are_not_flat(tmp_path):
    # BT.709's red in ITU-R BT.2111's bars is R'G'B' 639, 227, 147. As sRGB it would be a brown.
    red, green, blue = (np.array([639, 227, 147]) - 64) / 876
    luma = 0.2627 * red + 0.678 * green + 0.0593 * blue
    ycbcr = 64 + 876 * luma, 512 + 896 * (blue - luma) / 1.8814, 512 + 896 * (red - luma) / 1.4746
    found = flat_video(tmp_path / "a.mp4", np.rint(ycbcr), color_trc=18, **HDR)
    assert found[0] > 190
    assert max(found[1:]) < 20


def test_a_large_video_is_scaled_in_linear_light(tmp_path):
    checks = (np.indices((360, 640, 3))[:2].sum(axis=0) % 2 * 255).astype(np.uint8)
    path = save_video(tmp_path / "a.mkv", [checks], [0])
    assert read_picture(path, 16, 8).astype(int) == pytest.approx(188, abs=1)


def test_a_transparent_video_is_over_black(tmp_path):
    frame = av.VideoFrame.from_ndarray(np.full((4, 8, 4), (255, 255, 0, 128), np.uint8), "rgba")
    with av.open(str(tmp_path / "a.mov"), "w") as container:
        stream = container.add_stream("png", 30, width=8, height=4, pix_fmt="rgba")
        container.mux([*stream.encode(frame), *stream.encode()])
    assert (read_picture(tmp_path / "a.mov", 8, 4) == (188, 188, 0)).all()


def test_gif_frames_with_no_delay_last_100_ms(tmp_path):
    path = save_animation(tmp_path / "a.gif", PICTURES, [300, 20, 20])
    first, *others = re.split(rb"(?s)(?=!\xf9\x04.{4}\0,)", path.read_bytes())
    path.write_bytes(first + others[0] + others[1][8:] + others[2][8:])
    assert played(read_frames(path, SAME_SIZE))[1] == [300, 400, 500]
    path.write_bytes(first + b"".join(x[8:] for x in others))
    assert played(read_frames(path, SAME_SIZE))[1] == [100, 200, 300]


def test_wide_pixels_make_a_wide_picture(tmp_path):
    def widen(stream):
        stream.codec_context.sample_aspect_ratio = Fraction(2)

    path = save_video(tmp_path / "a.mov", [halves(32, 32)], [0], "mpeg4", "yuv420p", widen)
    assert read_picture(path, 8, 8, "fit").any(axis=(1, 2)).tolist() == [0, 0, 1, 1, 1, 1, 0, 0]


@pytest.mark.parametrize("name", ["a.mkv", "a.gif"])
def test_a_long_film_needs_no_more_memory_than_a_short_one(name, tmp_path):
    def peak_bytes(count):
        pictures = [np.full((64, 64, 3), n % 256, np.uint8) for n in range(count)]
        if name == "a.gif":
            save_animation(tmp_path / name, pictures, 20)
        else:
            save_video(tmp_path / name, pictures, range(0, 20 * count, 20))
        tracemalloc.start()
        frames = read_frames(tmp_path / name, Fitting(64, 64))
        assert sum(frame.picture().size for frame in frames) == count * 64 * 64 * 3
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    assert peak_bytes(20) + 100_000 > peak_bytes(400)  # the pictures are 5 MB


@pytest.mark.parametrize(
    "text",
    [
        "ffconcat version 1.0\nfile a.mkv\n",
        "#EXTM3U\n#EXT-X-TARGETDURATION:1\n#EXTINF:1,\na.mkv\n",
        "notes " * 999,
    ],
)
def test_text_and_playlists_are_no_video(text, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    save_video(tmp_path / "a.mkv", PICTURES, [0, 20, 40])
    (tmp_path / "list.txt").write_text(text)
    with pytest.raises(LedwallError, match="is no video"):
        read_picture("list.txt", 8, 4)


def test_a_cut_animation_is_explained(tmp_path):
    path = save_animation(tmp_path / "a.png", PICTURES, 50)
    path.write_bytes(path.read_bytes()[:-60])
    with pytest.raises(LedwallError, match=r"a\.png: it is damaged"):
        list(read_frames(path, SAME_SIZE))


def test_a_huge_file_is_refused(tmp_path):
    Image.fromarray(PICTURES[0]).save(tmp_path / "a.webp")
    os.truncate(tmp_path / "a.webp", 3 << 30)
    tracemalloc.start()
    with pytest.raises(LedwallError, match="over 1 GiB"):
        read_picture(tmp_path / "a.webp", 8, 4)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < 50e6


@pytest.fixture
def piped():
    reading, writing = os.pipe()

    def piped(data):
        os.write(writing, data)
        os.close(writing)
        return reading

    yield piped
    os.close(reading)


def test_raw_frames_at_a_rate(piped):
    pipe = piped(np.array(PICTURES).tobytes())
    pictures, ends = played(raw_frames(pipe, (8, 4), SAME_SIZE, 20))
    assert np.array_equal(pictures, PICTURES)
    assert ends == [50, 100, 150]


def test_of_a_live_source_that_is_ahead_the_newest_frames_are_kept(piped):
    pipe = piped(np.arange(200, dtype=np.uint8).repeat(3).tobytes())
    frames = raw_frames(pipe, (1, 1), Fitting(1, 1))
    next(frames)
    time.sleep(0.5)  # for the reader to run ahead
    later = [frame.picture().item(0) for frame in frames]
    assert 3 <= len(later) <= 4
    assert later[-3:] == [197, 198, 199]


@pytest.mark.parametrize("hz", [None, 30])
@pytest.mark.parametrize(("length", "rest"), [(0, 0), (100, 4)])
def test_a_pipe_that_ends_in_mid_frame_names_the_size(piped, hz, length, rest):
    with pytest.raises(LedwallError, match=f"{rest} bytes into a frame of 96.*8x4.*--size"):
        list(raw_frames(piped(bytes(length)), (8, 4), SAME_SIZE, hz))
