"""Where the canvas and the buffers lie in SDRAM, and the pieces in which they are moved."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ....light.curves import Ints
from ...boards.sdram import ROW_WORDS, WORD_BITS
from ...panels.cabling import Area
from ...panels.chips import CHIP_BITS
from ..clocks import shift_clocks
from ..light import Plan

BUFFERS = 3  # one on show, one waiting, and one being made
CHUNK_PIXELS = 512  # that are brought into block RAM at a time
SEGMENT_PIXELS = 16  # of a line of the canvas, which are on one side together
# A row of memory holds both sides of a tile, so that a turned panel too is read in runs.
TILE_X_BITS, TILE_Y_BITS = 5, 2
MOST_AHEAD_WORDS = 512


def _power_of_two(least: int) -> int:
    return 1 << (least - 1).bit_length()


@dataclass(frozen=True)
class SdramLayout:
    """First comes the canvas, with a word for each pixel on each of two sides; then the buffers.

    A buffer is in the order of shifting, with `lanes` rounded up to a power of two. For each row it
    has a line of each of the `planes`, in which three words are the three pins of 32 pixels. With
    no planes it has one line of codes, a word for each pixel.
    """

    plan: Plan

    @cached_property
    def columns(self) -> int:
        return self.plan.wall.line_length

    @cached_property
    def rows(self) -> int:
        return self.plan.rows

    @cached_property
    def used_lanes(self) -> int:
        return 2 * self.plan.wall.cabling.cables

    @property
    def lanes(self) -> int:
        return _power_of_two(self.used_lanes)

    @property
    def planes(self) -> int:
        return self.plan.wall.picture.depth if self.plan.schedule else 0

    @property
    def x_bits(self) -> int:
        return max((self.plan.wall.width - 1).bit_length(), TILE_X_BITS)

    def canvas_word(self, x: Any, y: Any, side: Any) -> Any:
        """Of numbers, arrays or signals. Tiles that touch are in different banks."""
        across, down = self.x_bits - TILE_X_BITS, y >> TILE_Y_BITS
        tile = (down << across | x >> TILE_X_BITS) ^ (down & min(across, 1))
        line = (tile << 1 | side) << TILE_Y_BITS | y & (1 << TILE_Y_BITS) - 1
        return line << TILE_X_BITS | x & (1 << TILE_X_BITS) - 1

    def segment(self, x: Any, y: Any) -> Any:
        return (y << self.x_bits | x) >> (SEGMENT_PIXELS - 1).bit_length()

    @property
    def segments(self) -> int:
        return (self.plan.wall.height << self.x_bits) // SEGMENT_PIXELS

    @property
    def black_word(self) -> int:
        """After the canvas, for the places in a line that have no pixel."""
        return -(-self.plan.wall.height >> TILE_Y_BITS) * ROW_WORDS << self.x_bits - TILE_X_BITS

    def buffer_start(self, buffer: int) -> int:
        return self.black_word + ROW_WORDS + buffer * self.rows * self.row_words

    @property
    def words(self) -> int:
        return self.buffer_start(BUFFERS)

    @property
    def chunk_columns(self) -> int:
        wanted = max(_power_of_two(self.columns), WORD_BITS // self.lanes)
        return min(CHUNK_PIXELS // self.lanes, wanted)

    @property
    def chunk_pixels(self) -> int:
        return self.chunk_columns * self.lanes

    @property
    def chunks(self) -> int:
        """Of a row."""
        return -(-self.columns // self.chunk_columns)

    @property
    def lines(self) -> int:
        """Of a row."""
        return self.planes or 1

    @property
    def piece_words(self) -> int:
        """What a chunk adds to each line."""
        return 3 * self.chunk_pixels // WORD_BITS if self.planes else self.chunk_pixels

    @property
    def line_words(self) -> int:
        return self.chunks * self.piece_words

    @property
    def row_words(self) -> int:
        return self.lines * self.line_words

    @property
    def record_words(self) -> int:
        """The scan takes so many at once, for `record_columns`."""
        return 3 if self.planes else self.used_lanes

    @property
    def record_columns(self) -> int:
        return WORD_BITS // self.lanes if self.planes else 1

    @property
    def parts(self) -> int:
        """Of a row, each of which is read as one span: its planes, or else its columns."""
        return self.planes or self.columns

    @property
    def part_words(self) -> int:
        """From the start of one to that of the next."""
        return self.line_words if self.planes else self.lanes

    @property
    def span_words(self) -> int:
        return self.record_words * (-(-self.columns // self.record_columns) if self.planes else 1)

    @property
    def refresh_spans(self) -> int:
        schedule = self.plan.schedule
        return self.rows * (sum(map(len, schedule.subframes)) if schedule else self.columns)

    @property
    def ahead_words(self) -> int:
        """That are read before the scan needs them. Those never reach past a whole refresh."""
        spare = (self.refresh_spans - 2) * self.span_words - 2 * self.record_words
        return min(_power_of_two(max(spare, 2)) // 2, MOST_AHEAD_WORDS)

    @property
    def read_clocks(self) -> int:
        """From one column of the scan to the next."""
        return shift_clocks(self.plan.wall.timing) * (1 if self.planes else CHIP_BITS)

    @cached_property
    def pixels(self) -> tuple[Ints, Ints]:
        """The x and the y at each [lane, row, column] of whole chunks; -1 if there is none."""
        shifted = self.plan.shift_map()
        found = np.full((2, self.lanes, self.rows, self.chunks * self.chunk_columns), -1)
        y, x = covered = np.nonzero(shifted.lane >= 0)
        found[:, shifted.lane[covered], shifted.row[covered], shifted.column[covered]] = x, y
        return found[0], found[1]

    def areas(self, rows: int) -> list[Area]:
        """Each half of each panel, in a table of [lane x `rows` + row, column]."""
        wall = self.plan.wall
        assert wall.panel is not None
        panel = wall.panel.panel_map
        return [
            (slice(lane * rows, (lane + 1) * rows), tile.columns(panel, self.columns))
            for tile in wall.cabling.shown
            for lane in (2 * tile.cable, 2 * tile.cable + 1)
        ]
