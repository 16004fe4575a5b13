"""The wall file's tables for a modular screen, and for its light sensor."""

import re
from dataclasses import dataclass
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from .table import Table, as_tuples, flag, number, whole

MAX_SCREEN = 3840, 2176  # 2,160 lines, in whole modules of 64 or 128
_SIZE = r"^[1-9][0-9]{0,3}x[1-9][0-9]{0,3}$"


class Modules(Table):
    columns: int = whole(1, 3840, 1)
    rows: int = whole(1, 2160, 1)
    links: int | None = whole(1, 3840, None)
    dark_after_ms: float | None = number(0.001, 3_600_000, None)
    sync: bool = flag()

    @model_validator(mode="after")
    def _check(self) -> Self:
        if (self.links or 1) > self.columns:
            raise ValueError(
                f"[modules] links is {self.links}, but a link takes whole columns, and there "
                f"are {self.columns}. Lower it."
            )
        return self

    @property
    def link_columns(self) -> list[range]:
        """The columns of modules on each link."""
        each = -(-self.columns // (self.links or self.columns))
        return [range(x, min(x + each, self.columns)) for x in range(0, self.columns, each)]


@dataclass(frozen=True)
class Mode:
    """A video mode. VSYNC begins `front_porch` lines after the last active one.

    `sync` is the pixels from a line's end to HSYNC, the pixels of HSYNC, and the lines of VSYNC.
    """

    width: int
    height: int
    total_width: int
    total_height: int
    pixel_mhz: float
    front_porch: int = 1
    sync: tuple[int, int, int] | None = None
    positive_sync: bool = True

    @property
    def line_seconds(self) -> float:
        return self.total_width / self.pixel_mhz / 1e6

    @property
    def hz(self) -> float:
        return 1 / (self.total_height * self.line_seconds)


# At 60 Hz, from VESA DMT and CTA-861; 2560x1440 has CVT's reduced blanking. The last two are too
# fast for DVI, and are here so that the plan can say that of a screen which needs them.
MODES = {
    f"{mode.width}x{mode.height}": mode
    for mode in (
        Mode(640, 480, 800, 525, 25.175, 10, (16, 96, 2), positive_sync=False),
        Mode(800, 600, 1056, 628, 40, 1, (40, 128, 4)),
        Mode(1024, 768, 1344, 806, 65, 3, (24, 136, 6), positive_sync=False),
        Mode(1280, 720, 1650, 750, 74.25, 5, (110, 40, 5)),
        Mode(1280, 1024, 1688, 1066, 108, 1, (48, 112, 3)),
        Mode(1920, 1080, 2200, 1125, 148.5, 4, (88, 44, 5)),
        Mode(2560, 1440, 2720, 1481, 241.5, 3),
        Mode(3840, 2160, 4400, 2250, 594, 8),
    )
}
MIN_BLANK = 16, 3  # pixels and lines

_Row = Annotated[
    tuple[Annotated[float, Field(ge=-2, le=2)], ...], Field(min_length=3, max_length=3)
]


def _pair(size: str) -> tuple[int, int]:
    width, height = re.findall(r"\d+", size)
    return int(width), int(height)


class Video(Table):
    input: Literal["rgb", "tmds"] = "rgb"
    mode: str | None = Field(default=None, pattern=_SIZE, description='a size such as "1024x768"')
    total: str | None = Field(default=None, pattern=_SIZE, description='a size such as "1344x806"')
    pixel_mhz: float | None = number(0.001, 1000, None)
    clock_edge: Literal["rising", "falling"] = "rising"
    left: int = whole(0, 4095, 0)
    top: int = whole(0, 4095, 0)
    color_matrix: Annotated[
        Annotated[tuple[_Row, ...], Field(min_length=3, max_length=3)] | None,
        BeforeValidator(as_tuples),
    ] = Field(default=None, description="three lists of three numbers from -2 to 2")

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.mode and self.total and self.pixel_mhz:
            sizes = zip(_pair(self.mode), _pair(self.total), MIN_BLANK, strict=True)
            if any(total - active < blank or total > 8191 for active, total, blank in sizes):
                raise ValueError(
                    f"[video] total must be at least {MIN_BLANK[0]} pixels wider and "
                    f"{MIN_BLANK[1]} lines higher than mode, and under 8192. Correct one."
                )
        elif self.total or self.pixel_mhz or self.mode not in (None, *MODES):
            raise ValueError(
                f"[video] mode must be one of {', '.join(list(MODES)[:-2])}. For another, "
                "give mode, total and pixel_mhz together."
            )
        return self

    def mode_for(self, width: int, height: int) -> Mode:
        """The file's mode, or else the smallest that holds a window of this size."""
        if self.mode and self.total and self.pixel_mhz:
            return Mode(*_pair(self.mode), *_pair(self.total), self.pixel_mhz)
        holding = (
            mode
            for mode in MODES.values()
            if mode.width >= self.left + width and mode.height >= self.top + height
        )
        return MODES[self.mode] if self.mode else next(holding, MODES["3840x2160"])


class Ambient(Table):
    sensor: Literal["bh1750"] = "bh1750"
    address: Literal[0x23, 0x5C] = Field(default=0x23, description="0x23 or 0x5C")
    dark_lux: float = number(1, 54_000, 10)
    bright_lux: float = number(1, 54_000, 10_000)
    min_brightness: int = whole(0, 255, 16)
    max_brightness: int = whole(0, 255, 255)
    missing_brightness: int = whole(0, 255, 128)
    hysteresis: int = whole(0, 128, 8)
    delay_s: float = number(0, 3600, 3)
    fade_s: float = number(0, 3600, 5)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.dark_lux >= self.bright_lux:
            raise ValueError("[ambient] dark_lux must be under bright_lux. Correct one.")
        if self.min_brightness > self.max_brightness:
            raise ValueError("[ambient] min_brightness is over max_brightness. Correct one.")
        return self
