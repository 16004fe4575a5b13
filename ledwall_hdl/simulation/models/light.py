"""The light of a wall, as the intervals in which each LED is on."""

from math import prod
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...light.curves import Ints
from ..trace import Trace

Times = NDArray[Any]  # in clocks: whole ones, unless a chip makes its own grey clock


class Light:
    """LED number `led[i]` is on from clock `start[i]` until `end[i]`.

    LEDs are numbered through an array of `shape`, which is (y, x, LED of the pixel). The
    intervals are sorted by LED, and each LED's by time.
    """

    def __init__(self, shape: tuple[int, int, int], led: Ints, start: Times, end: Times) -> None:
        self.shape, self._intervals = shape, (led, start, end)

    @property
    def led(self) -> Ints:
        return self._intervals[0]

    @property
    def start(self) -> Times:
        return self._intervals[1]

    @property
    def end(self) -> Times:
        return self._intervals[2]

    def within(self, start: int, end: int, leds: Ints | None = None) -> tuple[Ints, Times, Times]:
        """The parts of the intervals that lie between two clocks: of `leds`, or of all."""
        kept = (self.end > start) & (self.start < end)
        if leds is not None:
            kept &= np.isin(self.led, leds)
        return self.led[kept], self.start[kept].clip(min=start), self.end[kept].clip(max=end)

    def during(self, starts: Ints, ends: Ints) -> "Light":
        """What is left if all LEDs can be lit only in these intervals, which are sorted."""
        first = np.searchsorted(ends, self.start, side="right")
        counts = (np.searchsorted(starts, self.end) - first).clip(min=0)
        window = np.arange(counts.sum()) + (first + counts - counts.cumsum()).repeat(counts)
        start = np.maximum(self.start.repeat(counts), starts[window])
        end = np.minimum(self.end.repeat(counts), ends[window])
        return Light(self.shape, self.led.repeat(counts), start, end)

    def row(self, y: int) -> "Light":
        """The light of one row of pixels."""
        leds = self.shape[1] * self.shape[2]
        kept = slice(*np.searchsorted(self.led, [y * leds, (y + 1) * leds]))
        shape = 1, self.shape[1], self.shape[2]
        return Light(shape, self.led[kept] - y * leds, self.start[kept], self.end[kept])

    def time_on(self, start: int, end: int) -> Times:
        """For each LED, the integral of its light between two clocks."""
        led, on, off = self.within(start, end)
        return np.bincount(led, off - on, prod(self.shape)).astype(on.dtype).reshape(self.shape)

    def longest_gap(self, start: int, period: int) -> Ints:
        """For each LED, its longest dark time, if the light repeats with this period."""
        led, on, off = self.within(start, start + period)
        gaps = np.full(prod(self.shape), period)
        if len(led):
            first = np.flatnonzero(np.diff(led, prepend=-1))
            next_on = np.roll(on, -1)
            next_on[np.roll(first, -1) - 1] = on[first] + period
            gaps[led[first]] = np.maximum.reduceat(next_on - off, first)
        return gaps.reshape(self.shape)


def wired_light(wire: Ints, clock: Ints, shape: tuple[int, int, int], end: int) -> Light:
    """From the changes of a wire for each LED, which are sorted by wire and then by clock.

    The wires are in a block for each LED of a pixel, and are low at first.
    """
    nth = np.arange(len(wire)) - np.searchsorted(wire, wire)
    following = np.where(np.diff(wire, append=-1) == 0, np.roll(clock, -1), end)
    rises = (nth % 2 == 0) & (following > clock)
    block, pixel = np.divmod(wire[rises].astype(np.int64), shape[0] * shape[1])
    led = pixel * shape[2] + block
    order = np.argsort(led, kind="stable")
    return Light(shape, led[order], clock[rises][order], following[rises][order])


def matrix_light(trace: Trace, shape: tuple[int, int, int]) -> Light:
    """The light of LEDs wired straight to the port `leds`, and to any that it goes on in."""
    ports = [port for port in trace.ports if port.startswith("leds")]
    return wired_light(*trace.changes(*ports), shape, trace.clocks)
