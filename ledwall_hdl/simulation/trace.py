"""What a logic analyser would record: the clocks at which each wire changed."""

from collections.abc import Mapping
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ..light.curves import Ints

WORD_BITS = 32


class Trace:
    """The named `ports`, of the given widths, over `clocks` clocks.

    The ports' bits lie end to end in words of 32. `records` has a line (clock, word, value)
    for each change of a word, in order of time. Before clock 0 every wire counts as low.
    """

    def __init__(self, ports: Mapping[str, int], records: NDArray[np.uint32], clocks: int) -> None:
        self.ports, self.records, self.clocks = dict(ports), records, clocks
        self._first_wire = dict(zip(ports, np.cumsum([0, *ports.values()]), strict=False))

    @cached_property
    def _changes(self) -> tuple[Ints, Ints]:
        """(wire, clock) of every change, sorted by wire and then by clock."""
        clock, word, value = self.records[np.argsort(self.records[:, 1], kind="stable")].T
        before = np.where(np.diff(word.astype(np.int64), prepend=-1) == 0, np.roll(value, 1), 0)
        flipped = (value ^ before).astype("<u4").view(np.uint8).reshape(-1, WORD_BITS // 8)
        record, bit = np.nonzero(np.unpackbits(flipped, axis=1, bitorder="little"))
        wire = word[record].astype(np.int64) * WORD_BITS + bit
        order = np.argsort(wire, kind="stable")
        return wire[order], clock[record[order]].astype(np.int64)

    def changes(self, port: str) -> tuple[Ints, Ints]:
        """(bit, clock) of every change of a port, sorted by bit and then by clock."""
        wire, clock = self._changes
        first = self._first_wire[port]
        low, high = np.searchsorted(wire, [first, first + self.ports[port]])
        return wire[low:high] - first, clock[low:high]

    def edges(self, port: str, bit: int = 0) -> Ints:
        """The clocks at which one wire changed: a rise, a fall, a rise, and so on."""
        wire, clock = self._changes
        wanted = self._first_wire[port] + bit
        return clock[slice(*np.searchsorted(wire, [wanted, wanted + 1]))]

    def sample(self, port: str, clocks: Ints) -> Ints:
        """A port of up to 63 bits as a number, at each of `clocks`."""
        value = np.zeros(len(clocks), dtype=np.int64)
        for bit in range(self.ports[port]):
            value |= (np.searchsorted(self.edges(port, bit), clocks, side="right") & 1) << bit
        return value

    def period(self, start: int) -> int | None:
        """The shortest time after which all wires repeat, seen at least twice from `start` on.

        None if they do not repeat, and 1 if they stand still.
        """
        records = self.records[self.records[:, 0] >= start].astype(np.int64)
        if not len(records):
            return 1
        if len(records) < 2:
            return None
        # Describe each change by the time since the one before, and find where the first half
        # recurs. Nothing is known of the time before the first change, so that is left out.
        clock = records[:, 0].copy()
        records[1:, 0] = np.diff(clock)
        text, size = records.tobytes()[records.itemsize :], records[0].nbytes
        found = text.find(text[: len(records) // 2 * size - records.itemsize], size)
        if found < 0 or found % size or not text.startswith(text[found:]):
            return None
        changes = found // size
        period = int(clock[changes] - clock[0])
        none_missed = (
            clock[changes - 1] - period < start and clock[-changes] + period >= self.clocks
        )
        return period if none_missed and 2 * period <= self.clocks - start else None
