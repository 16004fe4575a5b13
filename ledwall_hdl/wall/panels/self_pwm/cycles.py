"""What each family of self-PWM chips makes of its registers: its grey cycle.

A grey cycle is so many passes over the rows, and in each pass a row has one segment of light.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from math import ceil

Registers = Mapping[int, int]  # by number: a value, or the whole word where it has no address

LONG_PULSE_CLOCKS, ROW_PULSE_CLOCKS = 12, 4


@dataclass(frozen=True)
class Cycle:
    """Times count periods of the grey clock, or of CLK for a chip that takes a row pulse."""

    passes: int
    steps: int  # the grey values that one segment adds
    light: float  # the time that they take
    busy: int  # the pulses of a row; or from a row pulse until the row is dark, at the most
    leading: int = 0  # further pulses before the first row
    both_edges: bool = False  # of the grey clock count, so it must be high for half of the time
    low_zeros: int = 0  # below the value, in a grey word

    @property
    def grey_range(self) -> int:
        return self.passes * self.steps


def _row_pulsed(passes: int, steps: int, multiplier: int = 2, dark: int = 0) -> Cycle:
    """No source says whether a segment begins at a pulse's rise or at its fall."""
    busy = LONG_PULSE_CLOCKS + ceil((dark + steps) / multiplier)
    return Cycle(passes, steps, steps / multiplier, busy)


def like_fm6373(registers: Registers) -> Cycle:
    """As a NovaStar card's settings and its capture agree. No document gives these meanings."""
    if not registers[0x07]:
        raise ValueError("0x0700 leaves a row no time for light")
    return _row_pulsed((registers[0x03] & 0x7F) + 1, 4 * registers[0x07])


def sm16380sh(registers: Registers) -> Cycle:
    """Nothing is known of it, so it is taken to be the FM6373's."""
    return _row_pulsed(64, 128)


def like_dp3264s(registers: Registers) -> Cycle:
    passes, quarters = ((registers[x] & 0x7F) + 1 for x in (0x03, 0x04))
    dark = 2 * sum(divmod(registers[0x05], 16)) + 4
    return _row_pulsed(passes, 4 * quarters, (registers[0x06] & 7) + 1, dark)


def _require_usual_refresh(word: int) -> None:
    if word >> 4 & 3 != 3:
        raise ValueError(
            f"0x{word:04X} changes the pulses that make a row; set its bits 5 and 4, "
            f"as in 0x{word | 0x30:04X}"
        )


def like_icn2053(registers: Registers) -> Cycle:
    """It takes all 16 bits. That they are spread over 64 passes is assumed."""
    _require_usual_refresh(registers[1])
    return Cycle(64, 1024, 128, 138)


def fm6363(registers: Registers) -> Cycle:
    _require_usual_refresh(word := registers[1])
    if word & 0x4000:
        raise ValueError(f"0x{word:04X} changes the pulses that make a row; clear its bit 14")
    return Cycle(64, 128, 64, 74, leading=4, both_edges=True)


def mbi5153(registers: Registers) -> Cycle:
    if registers[2] & 0x0400:
        raise ValueError(
            f"0x{registers[2]:04X} changes the pulses that make a row; clear its bit 10"
        )
    short, doubled = registers[1] >> 7 & 1, registers[1] >> 6 & 1
    light = 512 >> doubled
    return Cycle(32 >> short, 512, light, light + 1, both_edges=bool(doubled), low_zeros=2 + short)
