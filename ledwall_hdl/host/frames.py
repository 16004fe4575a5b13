"""The frames of anything that can be played."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace

from ..light.curves import Codes


@dataclass(frozen=True)
class Frame:
    """Frame `number`, to be seen from `start` until `end`, in seconds.

    `picture` does the fitting, so a frame that is dropped costs little.
    """

    number: int
    start: float
    end: float
    picture: Callable[[], Codes]


def looped(read: Callable[[], Iterator[Frame]]) -> Iterator[Frame]:
    """Frames over and over. They are read anew each time, so none is kept."""
    number, seconds = 0, 0.0
    while True:
        for frame in read():
            shifted = replace(
                frame,
                number=number + frame.number,
                start=seconds + frame.start,
                end=seconds + frame.end,
            )
            yield shifted
        number, seconds = shifted.number + 1, shifted.end
