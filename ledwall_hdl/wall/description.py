"""The wall file's tables as frozen types.

A field's description completes the sentence "it must be ..." in the message for a bad value.
"""

from typing import Annotated, Any, Literal, Self, get_args

from pydantic import BaseModel, ConfigDict, Field, model_validator

from ..light.curves import Codes
from ..light.pixels import PixelGroup
from .cells import COUNTING, SCANNED, Cell

FORMAT_VERSION = 1
MAX_COLUMNS = 4096
MAX_MATRIX_LEDS = 65_536  # the widest port that Amaranth can make

_Zero = Annotated[int, Field(ge=0, le=0)]  # Literal[0] would take `false` too


def _whole(low: int, high: int, default: Any = ...) -> Any:
    return Field(default, ge=low, le=high, description=f"a whole number from {low} to {high}")


def _number(low: float, high: float, default: float) -> Any:
    return Field(default, ge=low, le=high, description=f"a number from {low} to {high}")


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, strict=True, extra="forbid")


class Panel(Table):
    width: int = _whole(1, MAX_COLUMNS)
    height: int = Field(
        ge=2,
        le=64,
        multiple_of=2,
        description="an even number from 2 to 64 (stack panels with [layout] parallel)",
    )
    multiplexing: _Zero | Literal["direct"] = Field(
        default=0, description='0 or "direct", the only multiplexing that is supported'
    )
    row_addressing: _Zero | Literal["binary"] = Field(
        default="binary", description='0 or "binary", the only row addressing that is supported'
    )
    driver: Literal["plain"] = Field(
        default="plain", description='"plain": only chips that need no set-up, such as FM6124, work'
    )
    color_order: Literal["rgb", "rbg", "grb", "gbr", "brg", "bgr"] = Field(
        default="rgb", description='the letters r, g and b in some order, such as "bgr"'
    )


class Layout(Table):
    chain: int = _whole(1, 64, 1)
    parallel: int = _whole(1, 8, 1)


class Matrix(Table):
    cell: Cell = "recirculating"
    width: int = _whole(1, 1024)
    height: int = _whole(1, 1024)
    pixel: str = Field(
        default="rgb",
        pattern=r"^(mono|rgb|[rgb]{4})$",
        description='"mono", "rgb", or four LEDs with one colour doubled, such as "rgbr"',
    )
    modulation: Literal["binary", "pulse-width"] = "binary"
    bands: int = _whole(1, 64, 1)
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


class Picture(Table):
    depth: int = _whole(1, 16, 12)
    curve: (
        Literal["srgb", "linear", "cie1931", "weber"] | Annotated[float, Field(ge=0.1, le=10)]
    ) = Field(
        default="srgb",
        description='"srgb", "linear", "cie1931", "weber", or a gamma from 0.1 to 10 such as 2.2',
    )
    subframes: Annotated[int, Field(ge=1, le=256)] = Field(
        default=16, description="a power of two from 1 to 256"
    )

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.subframes & (self.subframes - 1):
            below = 1 << self.subframes.bit_length() - 1
            raise ValueError(
                f"[picture] subframes is {self.subframes}, but planes split evenly only over "
                f"a power of two. Use {below} or {2 * below}."
            )
        return self


class Timing(Table):
    clock_mhz: float = _number(0.001, 1000, 48)
    shift_mhz: float | None = Field(
        default=None,
        ge=0.0005,
        le=25,
        description="a number above 0, up to 25: panel chips need CLK high and low for 20 ns",
    )
    min_pulse_ns: float = _number(0, 1_000_000_000, 40)
    blanking_ns: float = _number(0, 1_000_000, 120)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.shift_mhz is not None and 2 * self.shift_mhz > self.clock_mhz:
            raise ValueError(
                f"[timing] shift_mhz is {self.shift_mhz:g}, over half of clock_mhz. Lower it to "
                f"{self.clock_mhz / 2:g}, or raise clock_mhz to {2 * self.shift_mhz:g}."
            )
        return self


class Power(Table):
    led_ma: float = _number(0.001, 1000, 20)


class Board(Table):
    name: Literal["icebreaker"] = "icebreaker"
    baud: int = _whole(9600, 12_000_000, 3_000_000)


class Wall(Table):
    """What a wall file says, with defaults filled in: one attribute for each table.

    Exactly one of `panel` and `matrix` is set.
    """

    version: int = Field(
        default=FORMAT_VERSION,
        ge=1,
        le=FORMAT_VERSION,
        description=f"{FORMAT_VERSION}; a file of a later format needs a later ledwall-hdl",
    )
    panel: Panel | None = None
    matrix: Matrix | None = None
    layout: Layout = Layout()
    picture: Picture = Picture()
    timing: Timing = Timing()
    power: Power = Power()
    board: Board = Board()

    @model_validator(mode="before")
    @classmethod
    def _default_depth_of_a_matrix(cls, tables: Any) -> Any:
        picture = tables.get("picture", {})
        if tables.get("matrix") is not None and isinstance(picture, dict):
            return {**tables, "picture": {"depth": 8, **picture}}
        return tables

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.panel and self.matrix:
            raise ValueError("a wall is either a [panel] or a [matrix]. Remove one of them.")
        if not self.panel and not self.matrix:
            raise ValueError("there is no [panel] or [matrix]. Add one, with width and height.")
        if self.width > MAX_COLUMNS:
            raise ValueError(
                f"the chain is {self.width} pixels long, over the limit of {MAX_COLUMNS}. "
                "Shorten [layout] chain."
            )
        if self.matrix:
            for table, key in _PANEL_ONLY:
                if key in getattr(self, table).model_fields_set:
                    raise ValueError(f"[{table}] {key} has no meaning for a [matrix]. Remove it.")
        return self

    @property
    def _tile(self) -> Panel | Matrix:
        tile = self.panel or self.matrix
        assert tile is not None
        return tile

    @property
    def width(self) -> int:
        """The whole wall's width in pixels."""
        return self._tile.width * self.layout.chain

    @property
    def height(self) -> int:
        """The whole wall's height in pixels."""
        return self._tile.height * self.layout.parallel

    @property
    def group(self) -> PixelGroup:
        return PixelGroup(self.matrix.pixel if self.matrix else "rgb")

    @property
    def led_count(self) -> int:
        return self.width * self.height * len(self.group.colors)

    @property
    def line_order(self) -> list[int]:
        """The picture's rows, in the order in which the pixel stream brings them."""
        rows = list(range(self.height))
        return rows[::2] + rows[1::2] if self.matrix and self.matrix.scan == "two-field" else rows

    def require_picture(self, picture: Codes) -> None:
        """Raise `ValueError` unless `picture` is an array of [y, x, RGB] codes of this size."""
        shape = self.height, self.width, 3
        if picture.shape != shape or picture.dtype != "uint8":
            raise ValueError(
                f"the picture must be {shape} of uint8, not {picture.shape} of {picture.dtype}"
            )


_PANEL_ONLY = (
    ("layout", "chain"),
    ("layout", "parallel"),
    ("picture", "subframes"),
    ("timing", "shift_mhz"),
    ("timing", "blanking_ns"),
)
