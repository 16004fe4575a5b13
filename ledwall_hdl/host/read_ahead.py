"""Decodes and fits a film ahead of its time, so that one slow frame makes none late."""

from collections.abc import Generator, Iterator
from dataclasses import replace

from .frames import Frame
from .handover import Handover

AHEAD_FRAMES = 30
LEAD_FRAMES = 4  # with fewer in hand, the reader only decodes
START_SECONDS = 0.7  # the longest wait for a head start


def read_ahead(frames: Iterator[Frame]) -> Generator[Frame, None, None]:
    """The same frames, and any error after them, from a thread of their own.

    While the reader is behind, it leaves the fitting to the player, which may drop the frame.
    """
    ahead: Handover[Frame] = Handover(AHEAD_FRAMES)
    reader = ahead.start(
        replace(x, picture=x.picture().copy) if len(ahead.waiting) >= LEAD_FRAMES else x
        for x in frames
    )
    try:
        ahead.fill(START_SECONDS)
        yield from ahead
    finally:
        ahead.end()
        reader.join()
