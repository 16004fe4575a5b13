"""The wall file's [matrix]: pixel cells with memory."""

from typing import Literal, Self, get_args

from pydantic import Field, model_validator

from ..light.pixels import PixelGroup
from .cells import COUNTING, SCANNED, Cell
from .table import Table, whole

MAX_MATRIX_LEDS = 65_536  # the widest port that Amaranth can make


class Matrix(Table):
    cell: Cell = "recirculating"
    width: int = whole(1, 1024)
    height: int = whole(1, 1024)
    pixel: str = Field(
        default="rgb",
        pattern=r"^(mono|rgb|[rgb]{4})$",
        description='"mono", "rgb", or four LEDs with one colour doubled, such as "rgbr"',
    )
    modulation: Literal["binary", "pulse-width"] = "binary"
    bands: int = whole(1, 64, 1)
    load: Literal["row", "frame"] = "row"
    scan: Literal["progressive", "two-field"] = "progressive"

    @model_validator(mode="after")
    def _check_cell(self) -> Self:
        holding = [cell for cell in get_args(Cell) if cell not in SCANNED]
        for key, value, cells in (
            ("modulation", "pulse-width", (*SCANNED, *COUNTING)),
            ("load", "frame", COUNTING),
            ("scan", "two-field", holding),
        ):
            if getattr(self, key) == value and self.cell not in cells:
                raise ValueError(
                    f'[matrix] {key} = "{value}" is not for {self.cell} cells. '
                    f"Remove it, or use one of: {', '.join(cells)}."
                )
        by_row = "load" in self.model_fields_set and self.load == "row"
        if self.cell == "countdown-rgb" and (self.pixel != "rgb" or by_row):
            raise ValueError(
                'a countdown-rgb cell is a whole "rgb" pixel, loaded by "frame" sync. '
                'For another [matrix] pixel or load, use cell = "countdown".'
            )
        if self.bands > 1 and self.cell not in SCANNED:
            raise ValueError(
                f"[matrix] bands is only for {' and '.join(SCANNED)} cells. Remove it."
            )
        if self.height % self.bands:
            raise ValueError(
                f"{self.height} rows do not make {self.bands} equal bands. "
                "Set [matrix] bands to a divisor of height."
            )
        if self.scan == "two-field" and self.height < 2:
            raise ValueError("two fields need two rows. Raise [matrix] height, or remove scan.")
        return self

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.pixel != "mono" and set(self.pixel) != set("rgb"):
            raise ValueError(
                f'[matrix] pixel "{self.pixel}" lacks a colour. Double only one, as in "rgbr".'
            )
        leds = self.width * self.height * len(PixelGroup(self.pixel).colors)
        if leds > MAX_MATRIX_LEDS:
            raise ValueError(
                f"the matrix has {leds:,} LEDs, over the limit of {MAX_MATRIX_LEDS:,}. "
                "Reduce its width or height."
            )
        return self
