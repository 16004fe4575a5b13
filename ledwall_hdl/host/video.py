"""Decodes video files with FFmpeg's libraries, a frame at a time."""

import struct
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from typing import BinaryIO, cast

import av
import numpy as np
from av.sidedata.sidedata import SideDataContainer
from PIL import Image

from ..errors import LedwallError
from ..light.curves import Codes
from .color_spaces import ColorSpace
from .fitting import Fitting
from .frames import Frame

DEFAULT_HZ = 25
_UNKNOWN = "it is in no known picture format, and is no video. Save it as PNG, JPEG or MP4"
# Text and playlists are no video, and a file must not make us open other files or hosts.
_NOT_VIDEO = ("tty", "bin", "concat", "hls", "dash", "sdp", "image2")
_OPTIONS = {"protocol_whitelist": "none"}


def video_frames(file: BinaryIO, fitting: Fitting, max_pixels: int) -> Iterator[Frame]:
    file.seek(0)
    try:
        container = av.open(file, "r", options={**_OPTIONS, "max_pixels": str(max_pixels)})
    except (av.FFmpegError, OSError):
        raise LedwallError(_UNKNOWN) from None
    with container:
        if container.format.name in _NOT_VIDEO or not container.streams.video:
            raise LedwallError(_UNKNOWN)
        stream = container.streams.video[0]
        if stream.codec_context is None:
            raise LedwallError("its video is in an unknown coding. Convert it to H.264")
        if stream.width * stream.height > max_pixels:
            raise Image.DecompressionBombError
        stream.thread_type = "AUTO"  # later frames are decoded while one is being fitted
        try:
            yield from _timed(container.decode(stream), stream, fitting)
        except av.FFmpegError as error:
            raise LedwallError(
                f"it is damaged ({error.strerror}). Save or download it again"
            ) from None


def _timed(
    decoded: Iterator[av.VideoFrame], stream: av.VideoStream, fitting: Fitting
) -> Iterator[Frame]:
    """A frame lasts until the next one's time stamp, as the rate of a phone's video varies."""
    usual = 1 / float(stream.guessed_rate or DEFAULT_HZ)
    draw = partial(_picture, fitting, float(stream.sample_aspect_ratio or 1))
    shown = next(decoded, None)
    if shown is None:
        raise LedwallError("it has no frames. Save or download it again")
    number, start = 0, 0.0
    for following in decoded:
        stamped = following.pts is not None and shown.pts is not None
        seconds = following.time - shown.time if stamped else 0
        end = start + (seconds if seconds > 0 else usual)
        yield Frame(number, start, end, partial(draw, shown))
        number, start, shown = number + 1, end, following
    yield Frame(number, start, start + usual, partial(draw, shown))


def _picture(fitting: Fitting, pixel_aspect: float, frame: av.VideoFrame) -> Codes:
    """It is fitted as it lies, and turned upright once it is small."""
    has_alpha = any(component.is_alpha for component in frame.format.components)
    green, blue, red, *alpha = (
        Image.frombuffer("L", (x.width, x.height), cast(bytes, x), "raw", "L", x.line_size, 1)
        for x in frame.reformat(format="gbrap" if has_alpha else "gbrp").planes
    )
    swaps, across, down = _orientation(frame)
    lying = replace(fitting, width=fitting.height, height=fitting.width) if swaps else fitting
    space = ColorSpace(frame.color_trc, frame.color_primaries)
    codes = lying.apply_to_planes((red, green, blue), next(iter(alpha), None), space, pixel_aspect)
    return np.ascontiguousarray((codes.swapaxes(0, 1) if swaps else codes)[::down, ::across])


def _orientation(frame: av.VideoFrame) -> tuple[bool, int, int]:
    """Whether x and y change places, and then the direction of each: all eight ways to lie.

    The display matrix takes (x, y) to (a x + c y, b x + d y).
    """
    # The frame's own `side_data` makes a cycle of references, which keeps its pixels in memory.
    matrix = SideDataContainer(frame).get("DISPLAYMATRIX")  # type: ignore[call-arg]
    a, b, c, d = struct.unpack_from("=2i4x2i", bytes(matrix)) if matrix else (1, 0, 0, 1)
    swaps = abs(b) + abs(c) > abs(a) + abs(d)
    across, down = (c, b) if swaps else (a, d)
    return swaps, -1 if across < 0 else 1, -1 if down < 0 else 1
