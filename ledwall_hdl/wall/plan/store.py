"""The size and the options of a wall's frame store."""

from dataclasses import dataclass

from ..boards.chips import Chip, Ram
from ..cells import SCANNED
from ..panels.chips import CHIP_BITS
from .clocks import shift_clocks
from .light import PIPELINE_CLOCKS, Plan
from .sweep import Sweep

COPY_ROWS = 1024  # at most: a store that copies has rows of as many words as this takes
READER_CLOCKS = 6  # at most, for each pixel that cells are given from a store
PIXEL_BITS = 24
FLIP_FLOP_BITS = 24 * 16  # so few need no RAM, however many lanes they are in


@dataclass(frozen=True)
class StorePlan:
    """Frames of `lanes` bands that are read side by side, each `rows` lines of `columns` words.

    One of the `buffers` is shown. With two, a source waits until its frame is swapped in, and with
    three it need not. If it is `lasting`, a picture is carried over a push from buffer to buffer.
    A `canvas` is a further frame for a lasting picture, which other sources leave alone.
    """

    columns: int
    rows: int
    lanes: int = 1
    buffers: int = 2
    lasting: bool = False
    canvas: bool = False
    read_clocks: int = 2  # from one read of the scan to the next, at least
    bits: int = PIXEL_BITS  # of a pixel

    @property
    def words(self) -> int:
        return self.columns * self.rows

    @property
    def frames(self) -> int:
        return self.buffers + self.canvas

    @property
    def copies(self) -> bool:
        return self.lasting or self.canvas

    @property
    def group(self) -> int:
        """The words in a row of memory, which are copied in one cycle."""
        return 1 << ((self.words - 1) // COPY_ROWS).bit_length() if self.copies else 1

    @property
    def frame_rows(self) -> int:
        return -(-self.words // self.group)

    def spare_clocks(self, reads: int) -> int:
        """The longest that so many reads take in the cycles between the scan's."""
        return -(-reads * self.read_clocks // (self.read_clocks - 1)) + PIPELINE_CLOCKS

    @property
    def copy_clocks(self) -> int:
        return self.spare_clocks(self.frame_rows)

    def usable(self, chip: Chip) -> list[Ram]:
        """A single port needs cycles between the reads for its writes."""
        return [ram for ram in chip.rams if self.read_clocks > 1 or not ram.single_port]

    def ram(self, chip: Chip) -> Ram | None:
        """The best of the chip's memories that holds it."""
        rows, lanes = self.frames * self.frame_rows, self.lanes * self.group
        return next((x for x in self.usable(chip) if rows <= x.depth(lanes, self.bits)), None)

    def fits(self, chip: Chip) -> bool:
        """Taken as true if the chip's memories are not known."""
        is_tiny = self.frames * self.words * self.lanes * self.bits <= FLIP_FLOP_BITS
        return not chip.rams or is_tiny or self.ram(chip) is not None


def plain_store(plan: Plan) -> StorePlan:
    """Two buffers. A panel's are in the order of shifting, with a lane for each half of a cable."""
    wall = plan.wall
    if wall.panel is None:
        return StorePlan(wall.width, wall.height)
    read_clocks = shift_clocks(wall.timing) * (CHIP_BITS if wall.tuning else 1)
    return StorePlan(wall.line_length, plan.rows, 2 * wall.cabling.cables, read_clocks=read_clocks)


def cell_store(plan: Plan) -> StorePlan | None:
    """The one frame of levels from which one-bit cells are rewritten, with a lane for each band."""
    wall, matrix = plan.wall, plan.wall.matrix
    if matrix is None or matrix.cell not in SCANNED:
        return None
    columns, rows = matrix.width, matrix.height // matrix.bands
    read_clocks = int(plan.timetable.unit) // (columns * rows)
    if matrix.is_outside:
        sweep = Sweep.of(wall)
        columns, rows, read_clocks = sweep.columns, sweep.lines, sweep.beat
    bits = wall.picture.depth * len(wall.group.colors)
    return StorePlan(columns, rows, matrix.bands, buffers=1, read_clocks=read_clocks, bits=bits)


def taking_clocks(plan: Plan) -> int:
    """The longest from a frame's turn in a store until the wall has all of it."""
    wall = plan.wall
    lines = (wall.height + 1) * (plan.line_clocks + READER_CLOCKS * wall.width)
    return plan.settle_clocks + (lines if wall.matrix else 0)
