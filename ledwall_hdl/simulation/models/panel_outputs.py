"""From what a panel's column chips and row drivers do, to the light of its LEDs."""

from dataclasses import dataclass
from math import prod

import numpy as np
from numpy.typing import NDArray

from ...light.curves import Floats, Ints
from .light import Light

# Typical values. An ICN2037's output falls, and so lights its LED, 45 ns after OE, and rises 32 ns
# after it (datasheet V2.0, p. 9). An ICN2012 holds its row for 300 ns, and then lets it fall for
# 200 (datasheet V2.0, p. 4, at 2 nF).
USUAL_LOSS_NS = 45 - 32
ROW_DELAY_NS, ROW_FALL_NS = 300, 200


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
        start = self.start + int(round(self.loss_ns / self.clock_ns, 6) + 0.5)
        pulse, row = np.nonzero(self.rows & (self.end > start)[:, None])
        leds, numbers = [], []
        for wired, on in zip(self.leds, self.on, strict=True):
            lit, column = np.nonzero(on[pulse])
            led = wired[row[lit], column]
            leds.append(led[led >= 0])
            numbers.append(pulse[lit][led >= 0])
        led = np.concatenate(leds)
        order = np.argsort(led.astype(np.min_scalar_type(prod(self.shape))), kind="stable")
        pulse = np.concatenate(numbers)[order]
        return Light(self.shape, led[order], start[pulse], self.end[pulse])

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

        def summed(rows: NDArray[np.bool_], nanoseconds: Floats) -> Floats:
            light, clocks = np.zeros(prod(self.shape) + 1), rows.T * nanoseconds / self.clock_ns
            for wired, driven in zip(self.leds, self.on, strict=True):
                light[wired] = clocks @ driven[kept]
            return light[:-1].reshape(self.shape)

        own = summed(self.rows[kept], off - on - ghost)
        return RealLight(own, summed(self.rows[before[kept]], ghost))


def _held_ns(after_ns: Floats) -> Floats:
    """The integral of how far a row is still on, from the change of row until so long after it."""
    falling = (after_ns - ROW_DELAY_NS).clip(0, ROW_FALL_NS)
    return np.asarray(after_ns.clip(max=ROW_DELAY_NS) + falling - falling**2 / (2 * ROW_FALL_NS))
