"""The LEDs behind a matrix's cells, and the output enable that switches them all."""

import numpy as np

from ....light.curves import Ints
from ..light import Light, wired_light
from .wires import Bits, Wires


class Lamps:
    """Records what cells drive onto their LEDs. Arrays are [LED of the pixel, y, x]."""

    def __init__(self, wires: Wires, driven: Bits) -> None:
        self._clocks = wires.trace.clocks
        switches = np.union1d([0], wires.changes("oe_n"))
        enabled = ~wires.at("oe_n", switches)[:, 0]
        self._on, self._off = switches[enabled], np.append(switches[1:], self._clocks)[enabled]
        self._first_light = int(self._on[0]) if len(self._on) else self._clocks
        self._numbers = np.arange(driven.size, dtype=np.int32).reshape(driven.shape)
        self._driven, self._first = driven.copy(), driven.copy()
        self._changes: list[tuple[Ints, int]] = []

    def drive(self, clock: int, driven: Bits, rows: slice | Ints = slice(None)) -> None:
        """From `clock` on, which is never before the last."""
        if clock <= self._first_light:
            self._first[:, rows] = driven
        else:
            self._changes.append((self._numbers[:, rows][self._driven[:, rows] != driven], clock))
        self._driven[:, rows] = driven

    def light(self) -> Light:
        leds, clocks = zip((self._numbers[self._first], 0), *self._changes, strict=True)
        wire, clock = np.concatenate(leds), np.repeat(clocks, list(map(len, leds)))
        order, (blocks, height, width) = np.argsort(wire, kind="stable"), self._driven.shape
        driven = wired_light(wire[order], clock[order], (height, width, blocks), self._clocks)
        return driven.during(self._on, self._off)
