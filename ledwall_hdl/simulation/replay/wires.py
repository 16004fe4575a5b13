"""From a recording's channels to the pins of a HUB75 connector."""

import re

import numpy as np

from ...errors import LedwallError
from ...wall.table import quoted
from ..engines.harness import MAX_CLOCKS
from ..trace import Trace
from .formats import RUN_NAMES, Recording

PINS = RUN_NAMES.split()
DATA_PINS = PINS[:6]
_PORTS = {"hub75_rgb": 6, "hub75_addr": 5, "hub75_lat": 1, "hub75_oe_n": 1, "hub75_clk": 1}
_OTHER_NAMES = {
    other: pin
    for pin, others in {
        "LAT": "LE LATCH STB STROBE",
        "OE": "GCLK ROW OEN NOE",
        "CLK": "DCLK SCLK CLOCK",
    }.items()
    for other in others.split()
}
_FROM_ZERO = dict(zip(["R0", "G0", "B0", *DATA_PINS[:3]], DATA_PINS, strict=True))
_EXAMPLE = 'such as --pins "R1 G1 B1 A - LAT OE CLK"'


def _channels(names: list[str], *, strict: bool) -> dict[str, tuple[int, bool]]:
    """Each pin's channel, and whether that is inverted. If `strict`, only "-" is no pin."""
    plain = [re.sub(r"[\W_]", "", name.upper()) for name in names]
    others = _OTHER_NAMES | (_FROM_ZERO if "R0" in plain else {})
    found: dict[str, tuple[int, bool]] = {}
    for channel, (written, name) in enumerate(zip(names, plain, strict=True)):
        pin = others.get(name, name)
        if pin in found:
            raise LedwallError(f"two channels are named {pin}. Name each once, {_EXAMPLE}.")
        if pin in PINS:
            found[pin] = channel, strict and written.startswith("~")
        elif strict and written != "-":
            raise LedwallError(
                f"--pins has {quoted(written)}. The pins are {RUN_NAMES}, and - skips a channel."
            )
    return found


def connector_trace(recording: Recording, pins: str | None) -> tuple[Trace, list[str]]:
    """The trace, and the pins that were recorded. `pins` names the channels, in their order.

    A data pin that is missing, or never high, is given the first one that is there.
    """
    names = recording.names if pins is None else pins.replace(",", " ").split()
    if len(names) > len(recording.names):
        raise LedwallError(
            f"--pins names {len(names)} channels, and the recording has {len(recording.names)}."
        )
    if recording.samples[-1] > MAX_CLOCKS:
        raise LedwallError(f"the recording has over {MAX_CLOCKS:,} samples. Save a part of it.")
    levels = {
        pin: (recording.levels[:-1] >> channel & 1 != inverted)
        for pin, (channel, inverted) in _channels(names, strict=pins is not None).items()
    }
    recorded = [pin for pin in PINS if pin in levels and levels[pin].any()]
    data = [pin for pin in DATA_PINS if pin in recorded]
    if missing := [x for x in ("CLK", "LAT") if x not in recorded] + ["a data pin"] * (not data):
        raise LedwallError(
            f"no channel of {quoted(' '.join(filter(None, names)))} has the signal of "
            f"{' or '.join(missing)}. Name the channels in their order, {_EXAMPLE}."
        )
    values = np.zeros(len(recording.levels) - 1, np.uint32)
    for bit, pin in enumerate(PINS):
        if pin in recorded or pin in DATA_PINS:
            values |= levels[pin if pin in recorded else data[0]].astype(np.uint32) << bit
    records = np.stack([recording.samples[:-1].astype(np.uint32), 0 * values, values], axis=1)
    return Trace(_PORTS, records, int(recording.samples[-1])), recorded
