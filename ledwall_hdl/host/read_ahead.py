"""Decodes and fits a film ahead of its time, so that one slow frame makes none late."""

import threading
from collections import deque
from collections.abc import Generator, Iterator
from dataclasses import replace

from .frames import Frame

AHEAD_FRAMES = 30
LEAD_FRAMES = 4  # with fewer in hand, the reader only decodes
START_SECONDS = 0.7  # the longest wait for a head start


def read_ahead(frames: Iterator[Frame]) -> Generator[Frame, None, None]:
    """The same frames, and any error after them, from a thread of their own.

    While the reader is behind, it leaves the fitting to the player, which may drop the frame.
    """
    ready: deque[Frame] = deque()
    endings: list[Exception | None] = []
    news = threading.Condition()

    def read() -> None:
        ending = None
        try:
            for frame in frames:
                if len(ready) >= LEAD_FRAMES:
                    frame = replace(frame, picture=frame.picture().copy)
                with news:
                    ready.append(frame)
                    news.notify_all()
                    news.wait_for(lambda: len(ready) < AHEAD_FRAMES or endings)
                    if endings:
                        return
        except Exception as error:
            ending = error
        with news:
            endings.append(ending)
            news.notify_all()

    reader = threading.Thread(target=read, daemon=True)
    reader.start()
    try:
        with news:
            news.wait_for(lambda: len(ready) == AHEAD_FRAMES or endings, START_SECONDS)
        while True:
            with news:
                news.wait_for(lambda: ready or endings)
                if not ready:
                    break
                frame = ready.popleft()
                news.notify_all()
            yield frame
        if endings[0]:
            raise endings[0]
    finally:
        with news:
            endings.append(None)
            news.notify_all()
        reader.join()
