"""The time on the SDRAM's bus: for the scan first, then for writes, and then for making buffers.

Times are in clocks, and each is the longest that it can be.
"""

from dataclasses import dataclass
from functools import cached_property
from math import ceil

import numpy as np

from ...boards import sdram
from ...boards.sdram import ROW_WORDS, WORD_BITS
from ..self_pwm.light import SelfPwmPlan
from .layout import SEGMENT_PIXELS, TILE_X_BITS, SdramLayout

QUEUED_REQUESTS = 9  # before the controller
CANVAS_QUEUE, CANVAS_BURST = 256, 64  # writes that can wait, and those that are worth a burst
SWEPT_SEGMENTS = 8  # whose sides a push takes over in one clock
READ_DELAYS = 20  # that are tried, in half clocks; an ECP5's pads take about half of them
DRAIN_CLOCKS = 64  # after which the last of a run of reads has been answered

_OTHER_BANK, _SAME_BANK = 2, 5  # without a word on the bus, as the row changes
_LONE_WORD = 10  # in a row of its own, after one that went the other way
_REFRESH = sdram.OPEN_CLOCKS + sdram.CLOSE_CLOCKS + sdram.REFRESH_CLOCKS + _OTHER_BANK
_ANSWER = 8 + sdram.CAS_LATENCY + READ_DELAYS // 2  # from a request until its word is in use
_HANDOVER = 16  # to give the bus to another part of the store, and to get it back
_SEGMENT = 3  # to look its side up


@dataclass(frozen=True)
class Traffic:
    layout: SdramLayout

    @property
    def _mhz(self) -> float:
        return self.layout.plan.wall.timing.clock_mhz

    @property
    def _refresh_share(self) -> float:
        return _REFRESH / int(sdram.REFRESH_US * self._mhz)

    @cached_property
    def _span_clocks(self) -> tuple[int, int]:
        """The least and the most clocks from one span of the scan to the next."""
        plan = self.layout.plan
        if isinstance(plan, SelfPwmPlan):
            return plan.upload.word_clocks, plan.upload.word_clocks
        assert plan.schedule is not None
        longest = max(clocks for _, clocks in plan.schedule.steps())
        return plan.schedule.timing.shortest_step_clocks, longest

    @property
    def scan_share(self) -> float:
        """Of the bus, with refresh, while lines are shifted back to back."""
        words = self.layout.span_words
        span = max(words + _SAME_BANK, _LONE_WORD) + (_OTHER_BANK + 1) * -(-words // ROW_WORDS)
        return span / self._span_clocks[0] + self._refresh_share

    @property
    def reserve_words(self) -> int:
        """What the scan takes from when it asks for the bus until its words flow again."""
        layout = self.layout
        wait = (QUEUED_REQUESTS + 3) * _LONE_WORD + _REFRESH + _ANSWER
        records = ceil(wait / layout.read_clocks / layout.record_columns)
        return (records + 1) * layout.record_words

    @property
    def free_share(self) -> float:
        """What the scan leaves to the others."""
        return 1 - self.scan_share * (1 + _HANDOVER / (self.layout.ahead_words / 2))

    def taking_clocks(self, pauses: int = 0) -> int:
        """For a whole picture whose pixels come in order, with `pauses` of so long in all."""
        width, height = self.layout.plan.wall.width, self.layout.plan.wall.height
        on_bus = width + _OTHER_BANK * -(-width >> TILE_X_BITS) + _SAME_BANK - _OTHER_BANK
        in_logic = width + _SEGMENT * -(-width // SEGMENT_PIXELS)
        return max(ceil(height * on_bus / self.free_share), height * in_logic + pauses)

    @property
    def push_clocks(self) -> int:
        """For which writes stall after a push that is taken at once."""
        drain = CANVAS_QUEUE * 2 / self.free_share + 2 * self.layout.ahead_words
        return ceil(drain + self.layout.segments / SWEPT_SEGMENTS)

    @cached_property
    def _gather_clocks(self) -> int:
        """On the bus, for a frame. It depends on how often the map leads to another row."""
        layout, (x, y) = self.layout, self.layout.pixels
        words = np.where(x < 0, layout.black_word, layout.canvas_word(x, y, 0))
        by_chunk = words.reshape(layout.lanes, -1, layout.chunk_columns).swapaxes(0, 1)
        rows = by_chunk.ravel() // ROW_WORDS
        lasts = np.flatnonzero(np.diff(rows, append=-1))
        runs, same_bank = np.diff(lasts, prepend=-1), np.diff(rows[lasts], append=0) % 2 == 0
        least = np.where(same_bank, sdram.OPEN_CLOCKS, sdram.OPEN_CLOCKS - 1)
        return int((np.maximum(runs + _OTHER_BANK, least) + sdram.CLOSE_CLOCKS * same_bank).sum())

    @property
    def making_clocks(self) -> int:
        """From a push until its buffer is made, if no writes come meanwhile."""
        layout = self.layout
        chunks, words = layout.rows * layout.chunks, layout.piece_words
        piece = words + _SAME_BANK + _OTHER_BANK * words / ROW_WORDS
        on_bus = self._gather_clocks + chunks * (layout.lines * piece + _HANDOVER)
        planes = (layout.chunk_pixels + 2 * WORD_BITS) * bool(layout.planes)
        own = chunks * (planes + 2 * _ANSWER)
        return ceil(self.push_clocks + on_bus / self.free_share + own)

    @property
    def ahead_clocks(self) -> int:
        """Before a refresh, by which its buffer must be made."""
        layout, plan = self.layout, self.layout.plan
        spans = -(-(layout.ahead_words + 2 * layout.record_words) // layout.span_words) + 2
        if isinstance(plan, SelfPwmPlan):
            rest = plan.upload.tail + plan.upload.line_clocks
        else:
            rest = sum(plan.schedule.tails) if plan.schedule else 0
        return min(spans * self._span_clocks[1] + rest, plan.timetable.period)

    @property
    def test_clocks(self) -> int:
        """From reset until the memory has been tested and cleared."""
        words = 4 * self.layout.words + READ_DELAYS * ROW_WORDS + self.layout.buffer_start(0)
        sweeps = words * (1 + _OTHER_BANK / ROW_WORDS) / (1 - self._refresh_share)
        return ceil(sdram.POWER_UP_US * self._mhz + sweeps + (READ_DELAYS + 6) * 2 * DRAIN_CLOCKS)
