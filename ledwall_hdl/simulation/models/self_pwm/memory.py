"""What self-PWM chips make of CLK, LAT and their data pins: registers, and two banks of greys."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from ....light.curves import Ints
from ...trace import SAMPLE_BITS
from ..breach import Rules
from ..connector import Latches
from ..panel_chips import OUTPUTS
from .chips import DATA, DISABLE, ENABLE, KEYS, LOCKS, PRE_ACTIVATE, RESET, ChipModel

Words = NDArray[np.uint16]
MOST_LINES = 64


@dataclass(frozen=True)
class State:
    """`registers` are by number, each a word for every [pin, chip]."""

    registers: Mapping[int, Words]
    enabled: bool = True  # nothing says that the outputs wake up off


@dataclass(frozen=True)
class Bank:
    """`words` are [pin, line, column]. `written` says which [line, output] have been."""

    words: Words
    written: NDArray[np.bool_]


@dataclass(frozen=True)
class Frame:
    """From a VSYNC, or from power-up, until LAT rises for the next. Without one it is not `closed`.

    It shows one bank, and `latches` are the clocks at which the other was written.
    """

    start: int
    end: int
    closed: bool
    shown: Bank
    uploaded: Bank
    latches: Ints


class Memory:
    """Chains of `chips` chips on `pins` pins. `bits` is the data at each rising edge of CLK.

    A chip acts when LAT falls, on the last 16 bits that reached it. Chip 0 is the farthest.
    """

    def __init__(
        self, chip: ChipModel, latches: Latches, bits: Ints, pins: int, chips: int
    ) -> None:
        self._chip, self.latches, self._pins, self._chips = chip, latches, pins, chips
        self._bits = np.pad(bits, ((0, 0), (0, 1)))  # a zero stands in for those that never came

    def words(self, latches: Ints) -> Words:
        """Those in each [pin, one of `latches`, chip], which are given by their numbers."""
        at = self.latches.shifted[latches, None] + np.arange(-OUTPUTS * self._chips, 0)
        bits = self._bits[:, at.clip(min=-1)]
        words = np.zeros((self._pins, len(latches), self._chips), np.uint16)
        ever = np.bitwise_or.reduce(bits, axis=(1, 2))
        for pin in range(self._pins):
            group, bit = divmod(pin, SAMPLE_BITS)
            if ever[group] >> bit & 1:
                words[pin] = np.packbits(bits[group] & 1 << bit != 0, axis=1).view(">u2")
        return words

    def check(self, rules: Rules) -> None:
        chip, latches = self._chip, self.latches
        unknown = ~np.isin(latches.width, [*chip.widths])
        rules.forbid(latches.clock[unknown], "LAT has a width that the chip does not know")
        short = np.diff(latches.shifted, prepend=0) < OUTPUTS * self._chips
        short &= np.isin(latches.width, [DATA, *chip.writes])
        rules.forbid(latches.clock[short], "a word is latched before it has reached every chip")

    def states(self, first: State, rules: Rules) -> list[tuple[int, State]]:
        """Each state, with the clock from which it holds."""
        chip, latches, state = self._chip, self.latches, first
        found, activated, keys, in_reset = [(0, first)], False, 0, False
        for latch in np.flatnonzero(latches.width != DATA).tolist():
            clock, width = int(latches.clock[latch]), int(latches.width[latch])
            if not chip.has_lock:  # any other pulse of LAT cancels a pre-activate
                activated = latch > 0 and latches.width[latch - 1] == PRE_ACTIVATE
            if width in chip.vsyncs:
                state = replace(state, enabled=state.enabled or in_reset)
                activated, keys, in_reset = False, 0, False
            elif width in chip.writes:
                words = self.words(np.array([latch]))[:, 0]
                word = int(words[0, 0])
                if not activated:
                    rules.forbid([clock], "a register is written with no pre-activate")
                elif chip.has_lock and word in KEYS + LOCKS and (words == word).all():
                    keys = keys | 1 << KEYS.index(word) if word in KEYS else 0
                elif chip.has_lock and keys != 0b11:
                    rules.forbid([clock], "a register is written while they are locked")
                elif not chip.numbered and (words >> 8 != word >> 8).any():
                    rules.forbid([clock], "the chips are sent words for different registers")
                else:
                    written = {chip.numbered.get(width, word >> 8): words}
                    state = replace(state, registers={**state.registers, **written})
            elif width in chip.others and width in (RESET, ENABLE, DISABLE):
                state, in_reset = replace(state, enabled=width == ENABLE), width == RESET
            activated |= width == PRE_ACTIVATE
            found.append((clock, state))
        return found

    def frames(self, since: int, until: int, *, rubbish: bool) -> list[Frame]:
        """A VSYNC exchanges the banks, and returns the write pointer to the start."""
        latches, shape = self.latches, (2, self._pins, MOST_LINES, OUTPUTS * self._chips)
        contents = np.random.default_rng(0).integers(0, 1 + 0xFFF * rubbish, shape, np.uint16)
        shown, other = (Bank(x, np.zeros((MOST_LINES, OUTPUTS), np.bool_)) for x in contents)
        vsyncs = np.flatnonzero(np.isin(latches.width, self._chip.vsyncs)).tolist()
        found = []
        for before, after in pairwise([-1, *vsyncs, len(latches.width)]):
            data = before + 1 + np.flatnonzero(latches.width[before + 1 : after] == DATA)
            other, closed = self._written(other, data), after < len(latches.width)
            start = int(latches.clock[before]) if before >= 0 else since
            end = int(latches.rise[after]) if closed else until
            found.append(Frame(start, end, closed, shown, other, latches.clock[data]))
            shown, other = other, shown
        return found

    def _written(self, bank: Bank, latches: Ints) -> Bank:
        """Transfer c of chip s is for column 16s + c."""
        line, transfer = np.divmod(np.arange(len(latches)) % (MOST_LINES * OUTPUTS), OUTPUTS)
        words, written = bank.words.copy(), bank.written.copy()
        columns = OUTPUTS * np.arange(self._chips) + transfer[:, None]
        words[:, line[:, None], columns] = self.words(latches)
        written[line, transfer] = True
        return Bank(words, written)
