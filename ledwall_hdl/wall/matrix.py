"""The wall file's [matrix]: pixel cells with memory."""

from typing import Literal, Self, get_args

from pydantic import Field, model_validator

from ..light.pixels import PixelGroup
from .cells import COUNTING, SCANNED, Cell
from .table import Table, whole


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
    cells: Literal["inside", "outside"] = "inside"
    short_planes: int = whole(0, 15, 0)
    panel_width: int | None = whole(1, 1024, None)

    @property
    def is_outside(self) -> bool:
        return self.cells == "outside"

    @property
    def is_on_chains(self) -> bool:
        """Whether its cells are outside and of one bit, and so are fed through shift registers."""
        return self.is_outside and self.cell in SCANNED

    def wires(self, depth: int) -> dict[str, int]:
        """The wires to outside cells, and the bits of each."""
        leds = len(PixelGroup(self.pixel).colors)
        if self.cell in SCANNED:
            rows = {"row_data": 1, "row_clock": 1} if self.cell == "latch" else {}
            return {"data": leds * self.bands, "shift": 1, "latch": 1, **rows, "oe_n": 1}
        loading = {"frame_sync": 1} if self.is_loaded_by_frame else {}
        per_pixel, strobes = {
            "parallel-gated": (leds * depth, {"halftone": depth}),
            "serial-gated": (leds, {"write": 1, "halftone": depth}),
            "countdown": (leds, {"write": 1, "halftone": 1, **loading}),
            "countdown-rgb": (1, {"write": 1, "halftone": 1, **loading}),
            "recirculating": (leds, {"advance": 1}),
        }[self.cell]
        return {"rows": self.height, "columns": per_pixel * self.width, **strobes, "oe_n": 1}

    @property
    def is_loaded_by_frame(self) -> bool:
        return self.cell == "countdown-rgb" or self.load == "frame"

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
        for key in ("short_planes", "panel_width"):
            if getattr(self, key) and not (self.is_outside and self.cell == "shift-latch"):
                raise ValueError(
                    f'[matrix] {key} is only for shift-latch cells, with cells = "outside". '
                    "Remove it."
                )
        if self.short_planes and self.modulation == "pulse-width":
            raise ValueError(
                'modulation = "pulse-width" has no planes. Remove it, or [matrix] short_planes.'
            )
        if self.width % (self.panel_width or 1):
            raise ValueError(
                f"{self.width} columns do not make whole panels of {self.panel_width}. "
                "Set [matrix] panel_width to a divisor of width."
            )
        return self
