"""Pixel cells with memory, and the matrix that tiles any of them.

Every cell takes a `count`: that many cells side by side in one row, with one bit of `column`
and of `led` each. They are the same flip-flops and gates as `count` single cells, but
simulators work on the whole row at once.
"""

from .latch import LatchCell
from .matrix import CellMatrix
from .recirculating import RecirculatingCell

__all__ = ["CellMatrix", "LatchCell", "RecirculatingCell"]
