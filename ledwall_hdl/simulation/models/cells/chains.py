"""One-bit cells on chains of 74HC595s: the chains themselves, or rows of 74HC574s behind them."""

import numpy as np

from ....light.curves import Ints
from ..breach import forbid
from ..light import Light
from .lamps import Lamps
from .wires import DELAY_NS, HOLD_NS, SETUP_NS, Bits, Wires, powered_up


def _latched(wires: Wires, length: int) -> tuple[Ints, Bits]:
    """When the chains' outputs were set, and to what, as [0 for power-up, chain, stage].

    Stage 0 is the furthest from the input. Many LED drivers have a transparent latch, so it must
    not be high as the shift clock rises.
    """
    shifts, latches = wires.edges("shift")[0], wires.edges("latch")[0]
    forbid(
        shifts[wires.sampled("latch", shifts, "shift")[:, 0]], "latch must be low as shift rises"
    )
    wires.keep_apart(shifts, latches, "shift must not rise", "latch")
    taken = wires.sampled("data", shifts, "shift")
    passed = np.concatenate([powered_up(length, taken.shape[1]), taken])
    ends = np.append(0, np.searchsorted(shifts, latches))
    return latches, np.lib.stride_tricks.sliding_window_view(passed, length, axis=0)[ends]


def shift_latch_light(
    wires: Wires, shape: tuple[int, int, int], bands: int, panel_width: int
) -> Light:
    """A chain ends at its band's top left. It runs through the rows of one panel after another."""
    height, width, leds = shape
    latches, outputs = _latched(wires, height // bands * width)
    panels = outputs.reshape(-1, leds, bands, width // panel_width, height // bands, panel_width)
    pictures = panels.swapaxes(3, 4).reshape(-1, leds, height, width)
    lamps = Lamps(wires, pictures[0])
    for clock, picture in zip(latches.tolist(), pictures[1:], strict=True):
        lamps.drive(clock, picture)
    return lamps.light()


def latch_light(wires: Wires, shape: tuple[int, int, int], bands: int) -> Light:
    """Output y of a row register such as a 74HC164 clocks row y of every band."""
    height, width, leds = shape
    rows, (latches, columns) = height // bands, _latched(wires, width)
    steps = wires.edges("row_clock")[0]
    wires.keep_apart(
        latches, steps, "latch must not rise", "row_clock", DELAY_NS + SETUP_NS, DELAY_NS + HOLD_NS
    )
    lamps = Lamps(wires, powered_up(leds, height, width))
    register = np.ones(rows, dtype=np.bool_)  # at worst: the first 1 then gives no edge
    entering = wires.sampled("row_data", steps, "row_clock")
    for clock, bit, latch in zip(steps, entering, np.searchsorted(latches, steps), strict=True):
        before, register = register, np.append(bit, register[:-1])
        for row in np.flatnonzero(register & ~before).tolist():
            lamps.drive(clock, columns[latch].reshape(leds, bands, width), slice(row, None, rows))
    return lamps.light()
