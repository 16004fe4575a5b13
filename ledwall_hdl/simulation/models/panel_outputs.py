"""From what a panel's column chips and row drivers do, to the light of its LEDs."""

from dataclasses import dataclass
from functools import cached_property, reduce
from math import prod

import numpy as np
from numpy.typing import NDArray

from ...light.curves import Floats, Ints
from .light import Light, Times

# Typical values. An ICN2037's output falls, and so lights its LED, 45 ns after OE, and rises 32 ns
# after it (datasheet V2.0, p. 9). An ICN2012 holds its row for 300 ns, and then lets it fall for
# 200 (datasheet V2.0, p. 4, at 2 nF).
USUAL_LOSS_NS = 45 - 32
ROW_DELAY_NS, ROW_FALL_NS = 300, 200
MAX_INTERVALS = 1 << 21  # that are listed at a time


@dataclass(frozen=True)
class RealLight:
    """Clocks of light, as [y, x, RGB]: each LED's `own`, and the `ghost` of another row's."""

    own: Floats
    ghost: Floats


@dataclass(frozen=True, eq=False)
class Outputs:
    """Pulse n is from `start[n]` until `end[n]`, and `blanking[n]` clocks after a change of row.

    In it, the chips drive `on[pin, n, column]`, and the row drivers `rows[n, row]`. `leds` has
    the number of the LED at each [pin, row, column], in an array of `shape`; -1 if there is none.
    """

    start: Ints
    end: Ints
    blanking: Ints
    on: NDArray[np.bool_]
    rows: NDArray[np.bool_]
    leds: Ints
    shape: tuple[int, int, int]
    clock_ns: float
    loss_ns: float

    def light(self) -> Light:
        """With rows that change at once, and chips that swallow `loss_ns`, in whole clocks."""
        return _PanelLight(self, self.start + int(round(self.loss_ns / self.clock_ns, 6) + 0.5))

    def summed(self, pulses: NDArray[np.bool_], clocks: Floats) -> Floats:
        """Each LED's light, if each of these `pulses` gives each row `clocks[row, pulse]`."""
        each = np.stack([clocks @ on[pulses] for on in self.on])
        light = np.bincount(self.leds.ravel() + 1, each.ravel(), prod(self.shape) + 1)
        return np.asarray(light[1:], float).reshape(self.shape)

    def real_light(self, start: int, end: int, loss_ns: float) -> RealLight:
        """Of the pulses that begin between two clocks, with rows that are slow to turn off.

        A column's current is constant. While the row before is still on, the two share it equally.
        """
        number = np.arange(len(self.start))
        changes = (self.rows != np.roll(self.rows, 1, axis=0)).any(axis=1) & (number > 0)
        before = np.maximum.accumulate(changes * number) - 1  # the last pulse on another row
        kept = (self.start >= start) & (self.start < end)
        dark = (self.blanking[kept] * self.clock_ns).clip(max=ROW_DELAY_NS + ROW_FALL_NS)
        off = dark + (self.end - self.start)[kept] * self.clock_ns
        on = np.minimum(dark + loss_ns, off)
        ghost = (_held_ns(off) - _held_ns(on)) / 2 * (before[kept] >= 0)
        own = self.summed(kept, self.rows[kept].T * (off - on - ghost) / self.clock_ns)
        return RealLight(own, self.summed(kept, self.rows[before[kept]].T * ghost / self.clock_ns))


class _PanelLight(Light):
    """A large wall has too many intervals to list, so only those that are asked for are."""

    def __init__(self, outputs: Outputs, lit_from: Ints) -> None:
        self.shape, self._outputs, self._lit_from = outputs.shape, outputs, lit_from

    @cached_property
    def _intervals(self) -> tuple[Ints, Times, Times]:  # type: ignore[override]
        return self.within(0, int(self._outputs.end.max(initial=0)))

    def _between(self, start: int, end: int) -> tuple[NDArray[np.bool_], Ints, Ints]:
        """The pulses that give light between two clocks, and the parts of them that do."""
        on, off = self._lit_from.clip(min=start), self._outputs.end.clip(max=end)
        return off > on, on, off

    def within(self, start: int, end: int, leds: Ints | None = None) -> tuple[Ints, Times, Times]:
        outputs, (kept, on, off) = self._outputs, self._between(start, end)
        wanted = np.zeros(prod(self.shape) + 1, np.bool_)  # the last stands for no LED
        wanted[slice(-1) if leds is None else leds] = True
        pulse, row = np.nonzero(outputs.rows & kept[:, None])
        found, numbers = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
        for wired, driven in zip(outputs.leds, outputs.on, strict=True):
            if (asked := wanted[wired]).any():
                some = np.flatnonzero(asked.any(axis=1)[row])
                lit, column = np.nonzero(driven[pulse[some]] & asked[row[some]])
                found.append(wired[row[some][lit], column])
                numbers.append(pulse[some][lit])
        led = np.concatenate(found)
        order = np.argsort(led.astype(np.min_scalar_type(prod(self.shape))), kind="stable")
        pulse = np.concatenate(numbers)[order]
        return led[order], on[pulse], off[pulse]

    def row(self, y: int) -> Light:
        leds = self.shape[1] * self.shape[2]
        last = int(self._outputs.end.max(initial=0))
        led, on, off = self.within(0, last, y * leds + np.arange(leds))
        return Light((1, *self.shape[1:]), led - y * leds, on, off)

    def time_on(self, start: int, end: int) -> Times:
        kept, on, off = self._between(start, end)
        clocks = self._outputs.rows[kept].T * (off - on)[kept].astype(float)
        return self._outputs.summed(kept, clocks).astype(np.int64)

    def longest_gap(self, start: int, period: int) -> Ints:
        count = prod(self.shape)
        pulses = self._outputs.rows[self._between(start, start + period)[0]].mean(axis=1).sum()
        parts = np.array_split(np.arange(count), int(count * pulses / MAX_INTERVALS) + 1)
        lights = (Light(self.shape, *self.within(start, start + period, x)) for x in parts)
        return reduce(np.minimum, (light.longest_gap(start, period) for light in lights))


def _held_ns(after_ns: Floats) -> Floats:
    """The integral of how far a row is still on, from the change of row until so long after it."""
    falling = (after_ns - ROW_DELAY_NS).clip(0, ROW_FALL_NS)
    return np.asarray(after_ns.clip(max=ROW_DELAY_NS) + falling - falling**2 / (2 * ROW_FALL_NS))
