"""Decodes video files with FFmpeg's libraries, a frame at a time."""

from collections.abc import Iterator
from functools import partial
from typing import BinaryIO

import av
from PIL import Image

from ..errors import LedwallError
from ..light.curves import Codes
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
    has_alpha = any(component.is_alpha for component in frame.format.components)
    image = Image.fromarray(frame.to_ndarray(format="rgba" if has_alpha else "rgb24"))
    if frame.rotation:
        image = image.rotate(frame.rotation, expand=True)
    return fitting.apply(image, 1 / pixel_aspect if frame.rotation % 180 else pixel_aspect)
