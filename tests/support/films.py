"""Animations and video files for the tests."""

from fractions import Fraction

import av
from PIL import Image


def save_animation(path, pictures, milliseconds, **options):
    first, *others = map(Image.fromarray, pictures)
    first.save(path, save_all=True, append_images=others, duration=milliseconds, **options)
    return path


def save_video(path, pictures, milliseconds, codec="ffv1", pix_fmt="bgr0", prepare=None):
    """Lossless by default. `milliseconds` are the frames' time stamps."""
    with av.open(str(path), "w") as container:
        stream = container.add_stream(codec, rate=50)
        stream.height, stream.width = pictures[0].shape[:2]
        stream.pix_fmt, stream.codec_context.time_base = pix_fmt, Fraction(1, 1000)
        if prepare:
            prepare(stream)
        for picture, stamp in zip(pictures, milliseconds, strict=True):
            frame = av.VideoFrame.from_ndarray(picture, format="rgb24")
            frame.pts, frame.time_base = stamp, Fraction(1, 1000)
            container.mux(stream.encode(frame))
        container.mux(stream.encode())
    return path
