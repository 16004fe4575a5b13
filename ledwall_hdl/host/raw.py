"""Raw RGB frames from a pipe, as ffmpeg's rawvideo format gives them."""

import math
import os
from collections.abc import Iterator
from functools import partial
from itertools import count

from PIL import Image

from ..errors import LedwallError
from ..light.curves import Codes
from .fitting import Fitting
from .frames import Frame
from .handover import Handover

BACKLOG_FRAMES = 4  # of a live source; older ones are dropped


def raw_frames(
    pipe: int, size: tuple[int, int], fitting: Fitting, hz: float | None = None
) -> Iterator[Frame]:
    """Frames of `size` from a file descriptor: at `hz`, or without it as they arrive."""
    chunks = enumerate(_chunks(pipe, size))
    for number, data in chunks if hz else _latest(chunks):
        start, end = (number / hz, (number + 1) / hz) if hz else (0, math.inf)
        yield Frame(number, start, end, partial(_picture, fitting, size, data))


def _picture(fitting: Fitting, size: tuple[int, int], data: bytes) -> Codes:
    return fitting.apply(Image.frombytes("RGB", size, data))


def _chunks(pipe: int, size: tuple[int, int]) -> Iterator[bytes]:
    length = 3 * size[0] * size[1]
    for number in count():
        data = bytearray()
        while len(data) < length and (more := os.read(pipe, length - len(data))):
            data += more
        if number and not data:
            return
        if len(data) < length:
            raise LedwallError(
                f"standard input ended {len(data):,} bytes into a frame of {length:,}. Send "
                f"{size[0]}x{size[1]} frames as rgb24, or give their size with --size."
            )
        yield bytes(data)


def _latest(chunks: Iterator[tuple[int, bytes]]) -> Iterator[tuple[int, bytes]]:
    """Reads on while the caller is busy, so that the source never waits and never lags."""
    latest: Handover[tuple[int, bytes]] = Handover(BACKLOG_FRAMES, live=True)
    latest.start(chunks)
    return iter(latest)
