"""The rule behind multiplexed panels, and rpi-rgb-led-matrix's types as rows of its keys.

Such a panel is cut into bands of rows, and one address lights a row in each of several bands. A
line visits those rows in turn, and takes a block of pixels from each, until all are used up.
"""

import re
from dataclasses import dataclass
from itertools import cycle

import numpy as np

from ...light.curves import Ints
from .panel_map import PanelMap


@dataclass(frozen=True)
class Rule:
    """The fields are keys of [panel]."""

    band_order: tuple[int, ...] | tuple[tuple[int, ...], ...] = (0,)
    block_columns: int | str = "1/1"
    reversed_bands: tuple[int, ...] = ()
    band_rows: int | None = None  # by default, the bands fill half of the panel
    first_block_columns: int | None = None
    upside_down: bool = False
    addresses: int | None = None  # by default, half of the lines

    def map(self, width: int, height: int) -> PanelMap:
        """Apply the rule to a size. Raises `ValueError` with the reason if it cannot be."""
        passes = self._passes()
        bands = sum(len(set(order)) for order in passes)
        if {band for order in passes for band in order} != set(range(bands)):
            raise ValueError("band_order must number the bands from 0 up, each in one pass")
        if set(self.reversed_bands) - set(range(bands)):
            raise ValueError(f"reversed_bands must be among the bands 0 to {bands - 1}")
        rows = self.band_rows or max(height // (2 * bands), 1)
        step = rows * bands if self.band_rows else 2 * bands
        if height % step:
            raise ValueError(f"its bands need a height that is a multiple of {step}")

        clocks = self._clocks(passes, bands, width)
        group, row = np.divmod(np.arange(height), rows * bands)
        shift_x = clocks[row // rows]
        shift_y = np.broadcast_to((group * rows + row % rows)[:, None], shift_x.shape)
        if self.upside_down:
            shift_x, shift_y = shift_x[::-1, ::-1], shift_y[::-1, ::-1]
        return PanelMap(shift_x, shift_y, bands * width, -(-height // bands // 2))

    def _passes(self) -> list[tuple[int, ...]]:
        nested = [order for order in self.band_order if isinstance(order, tuple)]
        return nested or [tuple(band for band in self.band_order if isinstance(band, int))]

    def _block(self, width: int) -> int:
        if isinstance(self.block_columns, int):
            return self.block_columns
        parts = int(self.block_columns.removeprefix("1/"))
        if width % parts:
            raise ValueError(f"its blocks need a width that is a multiple of {parts}")
        return width // parts

    def _clocks(self, passes: list[tuple[int, ...]], bands: int, width: int) -> Ints:
        """The clock of each [band, x]."""
        block = self._block(width)
        clocks = np.zeros((bands, width), dtype=np.int64)
        clock, size = 0, self.first_block_columns or block
        for order in passes:
            done, turns = dict.fromkeys(order, 0), cycle(order)
            while min(done.values()) < width:
                band = next(turns)
                run = clocks[band, done[band] : done[band] + size]
                run[:: -1 if band in self.reversed_bands else 1] = clock + np.arange(len(run))
                done[band] += len(run)
                clock, size = clock + len(run), block
        return clocks


# In the order of their numbers. The columns are band order, block, reversed bands, band rows.
TYPES = {
    "direct": Rule(),
    "Stripe": Rule((1, 0)),
    "Checkered": Rule((1, 0), "1/2"),
    "Spiral": Rule((0, 1), "1/4", (0,)),
    "ZStripe": Rule((0, 1), 8, (), 4),
    "ZnMirrorZStripe": Rule((0, 1), 8, (), 4, first_block_columns=4),
    "coreman": Rule((0, 1), "1/2"),
    "Kaler2Scan": Rule(((2, 3), (0, 1)), 8, (0, 2), 2),
    "ZStripeUneven": Rule((1, 0), 8, (), 4),
    "P10-128x4-Z": Rule((0, 1, 2, 3), 8, (0, 2), 2, upside_down=True),
    "QiangLiQ8": Rule((1, 0), 4, (), 5),
    "InversedZStripe": Rule((1, 0), 8, (0,), 4),
    "P10Outdoor1R1G1-1": Rule((1, 0), 8, (0, 1), 4),
    "P10Outdoor1R1G1-2": Rule((0, 1), 8, (0,), 4),
    "P10Outdoor1R1G1-3": Rule((0, 1), 8, (1,), 4),
    "P10CoremanMapper": Rule(((3, 2), (1, 0)), 8, (), 2),
    "P8Outdoor1R1G1": Rule((0, 1), 8, (0,), 5, upside_down=True),
    "FlippedStripe": Rule((0, 1)),
    "P10Outdoor32x16HalfScan": Rule((3, 2, 1, 0), 8, (0, 2), 2),
    "P10Outdoor32x16QuarterScanMapper": Rule((3, 2, 1, 0), 8, (), 4, addresses=4),
    "P3Outdoor64x64MultiplexMapper": Rule((1, 0), 1),
    "DoubleZ": Rule((1, 0), "1/4"),
    "P4Outdoor80x40Mapper": Rule((0, 1), 8, (0,), 10),
    "ZnMirrorZStripe40x20": Rule((0, 1), 8, (), 5, first_block_columns=4),
    "P10Outdoor1R1G1-2-40x20": Rule((0, 1), 8, (0,), 5),
}


def find_type(kind: int | str) -> str | None:
    """The name in `TYPES` of a number, or of a name in any case and punctuation."""
    for number, name in enumerate(TYPES):
        if _letters(str(kind)) in (str(number), _letters(name)) and not str(kind).startswith("-"):
            return name
    return None


def _letters(name: str) -> str:
    return re.sub(r"[-_ ]", "", name.lower())
