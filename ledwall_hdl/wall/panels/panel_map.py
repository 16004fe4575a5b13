"""A panel's map: where in the shifted lines each of its pixels is."""

from dataclasses import dataclass

from ...light.curves import Ints


@dataclass(frozen=True, eq=False)
class PanelMap:
    """For each pixel, as [y, x], the clock of its bit and its line.

    `shift_x` is 0 for the first of the `length` clocks of a latch. A `shift_y` below
    `addresses` is that row address on R1 G1 B1, and the rest follow on R2 G2 B2.
    """

    shift_x: Ints
    shift_y: Ints
    length: int
    addresses: int
