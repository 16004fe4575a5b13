"""What the wall file and the plan know of each kind of cell."""

from typing import Literal

Cell = Literal[
    "latch",
    "shift-latch",
    "parallel-gated",
    "serial-gated",
    "countdown",
    "countdown-rgb",
    "recirculating",
]

SCANNED = ("latch", "shift-latch")  # rewritten from RAM; the others hold whole codes
COUNTING = ("countdown", "countdown-rgb")


def cell_bits(cell: Cell, depth: int) -> int:
    """The bits in a cell for each of its LEDs."""
    if cell in SCANNED:
        return 1 if cell == "latch" else 2
    return 2 * depth if cell in COUNTING else depth


def line_slots(cell: Cell, depth: int, slot_clocks: int) -> int:
    """The slots in a line period of cells that hold whole codes.

    The write clock starts a cycle into the line. A gated cell must be dark until it ends; a
    countdown cell needs only a cycle after it, in which to be loaded.
    """
    slots = (1 << depth) - 1
    if cell == "serial-gated":
        return slots + -(-(depth + 1) // slot_clocks)
    if cell in COUNTING:
        bits = 3 * depth if cell == "countdown-rgb" else depth
        return max(slots, -(-(bits + 2) // slot_clocks))
    return slots
