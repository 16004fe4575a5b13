"""Pixel cells with memory, and the matrix that tiles any of them.

Every cell takes a `count`: that many cells side by side in one row, with one bit of `column`
and of `led` each. They are the same flip-flops and gates as `count` single cells, but
simulators work on the whole row at once.

With `edges`, a cell has no system clock and no reset. Each strobe is then a clock, on whose rising
edge the cell acts, as in the source designs.
"""

from .countdown import CountdownCell
from .countdown_rgb import CountdownRgbCell
from .latch import LatchCell
from .matrix import CellMatrix
from .parallel_gated import ParallelGatedCell
from .recirculating import RecirculatingCell
from .serial_gated import SerialGatedCell
from .shift_latch import ShiftLatchCell

__all__ = [
    "CellMatrix",
    "CountdownCell",
    "CountdownRgbCell",
    "LatchCell",
    "ParallelGatedCell",
    "RecirculatingCell",
    "SerialGatedCell",
    "ShiftLatchCell",
]
