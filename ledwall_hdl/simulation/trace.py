"""What a logic analyser would record: the clocks at which each wire changed."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ..light.curves import Ints

WORD_BITS = 32
SAMPLE_BITS = 63


def _standing_at(records: NDArray[Any], start: int) -> NDArray[Any]:
    first = np.searchsorted(records[:, 0], start, side="right")
    last = np.full(int(records[:first, 1].max(initial=0)) + 1, -1)
    last[records[:first, 1]] = np.arange(first)
    return np.concatenate([records[np.sort(last[last >= 0])], records[first:]])


class Trace:
    """The named `ports`, of the given widths, over `clocks` clocks.

    The ports' bits lie end to end in words of 32. `records` has a line (clock, word, value)
    for each change of a word, in order of time. Before clock 0 every wire counts as low.
    """

    def __init__(self, ports: Mapping[str, int], records: NDArray[np.uint32], clocks: int) -> None:
        self.ports, self.records, self.clocks = dict(ports), records, clocks
        self._first_wire = dict(zip(ports, np.cumsum([0, *ports.values()]), strict=False))
        self._changes: dict[tuple[int, int], tuple[Ints, Ints]] = {}

    def _flips(self, first: int, bits: int) -> tuple[Ints, Ints, NDArray[np.uint32]]:
        """(clock, word, bits that changed) among some wires, sorted by word and then by clock."""
        words = range(first // WORD_BITS, -(-(first + bits) // WORD_BITS))
        wires = ((1 << bits) - 1 << first % WORD_BITS).to_bytes(4 * len(words), "little")
        records = self.records[
            (self.records[:, 1] >= words.start) & (self.records[:, 1] < words.stop)
        ]
        if len(words) > 1:
            records = records[np.argsort(records[:, 1], kind="stable")]
        clock, word, value = records.T
        before = np.where(word == np.roll(word, 1), np.roll(value, 1), 0)
        before[:1] = 0
        flipped = (value ^ before) & np.frombuffer(wires, "<u4")[word - words.start]
        kept = flipped != 0
        return clock[kept].astype(np.int64), word[kept].astype(np.int64), flipped[kept]

    def changes(self, port: str, *following: str) -> tuple[Ints, Ints]:
        """(bit, clock) of every change of a port, sorted by bit and then by clock.

        Its bits go on in those of the `following` ports, which must be the next.
        """
        wires = int(self._first_wire[port]), sum(self.ports[x] for x in (port, *following))
        if wires not in self._changes:
            clock, word, flipped = self._flips(*wires)
            ever = int(np.bitwise_or.reduce(flipped))
            bits = [bit for bit in range(WORD_BITS) if ever >> bit & 1] or [0]
            by_bit = [np.flatnonzero(flipped & np.uint32(1 << bit) != 0) for bit in bits]
            record = np.concatenate(by_bit)
            wire = word[record] * WORD_BITS + np.repeat(bits, list(map(len, by_bit))) - wires[0]
            order = np.argsort(wire, kind="stable")
            self._changes[wires] = wire[order], clock[record[order]]
        return self._changes[wires]

    def change_clocks(self, port: str) -> Ints:
        """The clocks at which any bit of a port changed, in order."""
        clocks = np.sort(
            self._flips(int(self._first_wire[port]), self.ports[port])[0], kind="stable"
        )
        return np.asarray(clocks[np.diff(clocks, prepend=-1) != 0])

    def edges(self, port: str, bit: int = 0) -> Ints:
        """The clocks at which one wire changed: a rise, a fall, a rise, and so on."""
        wire, clock = self.changes(port)
        return clock[slice(*np.searchsorted(wire, [bit, bit + 1]))]

    def _words_at(self, port: str, clocks: Ints) -> Iterator[tuple[int, Ints]]:
        """Each word that holds bits of a port: its place among those, and its values."""
        first, bits = int(self._first_wire[port]), self.ports[port]
        for word in range(first // WORD_BITS, -(-(first + bits) // WORD_BITS)):
            clock, _, values = self.records[self.records[:, 1] == word].astype(np.int64).T
            found = np.append(0, values)[np.searchsorted(clock, clocks, side="right")]
            yield word * WORD_BITS - first, found

    def sample(self, port: str, clocks: Ints, first_bit: int = 0) -> Ints:
        """Up to `SAMPLE_BITS` of a port as a number, at each of `clocks`."""
        value = np.zeros(len(clocks), dtype=np.int64)
        for place, part in self._words_at(port, clocks):
            value |= part << shift if (shift := place - first_bit) > 0 else part >> -shift
        return value & (1 << min(self.ports[port] - first_bit, SAMPLE_BITS)) - 1

    def bits(self, port: str, clocks: Ints) -> NDArray[np.bool_]:
        """A port of any width, as [one of `clocks`, bit]."""
        shifts, parts = zip(*self._words_at(port, clocks), strict=True)
        words = np.stack(parts, axis=1).astype("<u4")
        unpacked = np.unpackbits(words.view(np.uint8), axis=1, bitorder="little")
        return unpacked[:, -shifts[0] : self.ports[port] - shifts[0]].astype(np.bool_)

    def _word(self, word: int) -> NDArray[np.uint32]:
        """A word's value at every clock."""
        clock, _, value = self.records[self.records[:, 1] == word].T
        lasting = np.diff(clock.astype(np.int64), prepend=0, append=self.clocks)
        return np.repeat(np.concatenate([np.zeros(1, np.uint32), value]), lasting)

    def every_clock(self, port: str, first_bit: int, bits: int) -> NDArray[np.uint32]:
        """Some bits of a port as a number, at every clock. It suits wires that change often."""
        word, shift = divmod(int(self._first_wire[port]) + first_bit, WORD_BITS)
        values = self._word(word) >> shift
        if shift + bits > WORD_BITS:
            values |= self._word(word + 1) << WORD_BITS - shift
        return np.asarray(values & (1 << bits) - 1, dtype=np.uint32)

    def only(self, ports: Iterable[str]) -> "Trace":
        """The trace with all other ports held low."""
        wires = sum((1 << self.ports[port]) - 1 << int(self._first_wire[port]) for port in ports)
        words = -(-sum(self.ports.values()) // WORD_BITS)
        masks = np.frombuffer(wires.to_bytes(4 * words, "little"), dtype="<u4")
        order = np.argsort(self.records[:, 1].astype(np.min_scalar_type(words)), kind="stable")
        word = self.records[order, 1]
        value = self.records[order, 2] & masks[word]
        before = np.where(word == np.roll(word, 1), np.roll(value, 1), 0)
        before[:1] = 0
        kept = self.records[np.sort(order[value != before])]
        kept[:, 2] &= masks[kept[:, 1]]
        return Trace(self.ports, kept, self.clocks)

    def followed_by(self, later: "Trace", clocks: int) -> "Trace":
        """The last `clocks` of this trace and a `later` one of the same ports, end to end."""
        start = self.clocks + later.clocks - clocks
        # A trace begins with all wires low, so a word that is low has no record there.
        low = np.setdiff1d(self.records[:, 1], later.records[later.records[:, 0] == 0, 1])
        onward = np.concatenate([np.outer(low, (0, 1, 0)), later.records])
        records = np.concatenate([self.records, onward + np.array([self.clocks, 0, 0])])
        records = _standing_at(records, start)
        records[:, 0] = (records[:, 0] - start).clip(min=0)
        return Trace(self.ports, records.astype(np.uint32), clocks)

    def since(self, start: int) -> "Trace":
        """The same from `start` on. Before that, each word has only its last change."""
        return Trace(self.ports, _standing_at(self.records, start), self.clocks)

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
