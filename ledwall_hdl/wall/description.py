"""The wall file's tables as frozen types."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, ValidationError, ValidationInfo, model_validator

from ..light.curves import Codes
from ..light.pixels import PixelGroup
from .boards import BOARDS
from .boards.tables import Board, Pins
from .camera import Camera
from .colors import WHITE_BALANCE, Gains
from .matrix import Matrix
from .network import Network
from .panels.cabling import Cabling, cabling_of
from .panels.layout import Layout
from .panels.panel import MAX_COLUMNS, MAX_SHIFT_LENGTH, Panel
from .panels.place import MAX_CHAIN, Place
from .screen import MAX_SCREEN, Ambient, Modules, Video
from .table import Table, as_tuples, flag, number, whole

FORMAT_VERSION = 1
USUAL_MHZ = 48
MAX_POSITIONS = 1 << 21  # eight cables of 4,096 x 64 pixels
WITHOUT_BRIGHTNESS = "a [matrix], unless it is of latch or shift-latch cells that are outside"


class Picture(Table):
    depth: int = whole(1, 16, 12)
    curve: (
        Literal["srgb", "linear", "cie1931", "weber"] | Annotated[float, Field(ge=0.1, le=10)]
    ) = Field(
        default="srgb",
        description='"srgb", "linear", "cie1931", "weber", or a gamma from 0.1 to 10 such as 2.2',
    )
    subframes: Annotated[int, Field(ge=1, le=256)] = Field(
        default=16, description="a power of two from 1 to 256"
    )
    brightness: int = whole(0, 255, 255)
    white_balance: Gains = Field(default=(1, 1, 1), description=WHITE_BALANCE)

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
    clock_mhz: float = number(0.001, 1000, USUAL_MHZ)
    shift_mhz: float | None = Field(
        default=None,
        ge=0.0005,
        le=25,
        description="a number above 0, up to 25: panel chips need CLK high and low for 20 ns",
    )
    min_pulse_ns: float = number(0, 1_000_000_000, 40)
    blanking_ns: float = number(0, 1_000_000, 120)
    row_clock_mhz: float = number(0.001, 25, 6)
    refresh_hz: float | None = number(1, 1_000_000, None)
    pulse_loss_ns: float | None = number(0, 10_000, None)

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.shift_mhz is not None and 2 * self.shift_mhz > self.clock_mhz:
            raise ValueError(
                f"[timing] shift_mhz is {self.shift_mhz:g}, over half of clock_mhz. Lower it to "
                f"{self.clock_mhz / 2:g}, or raise clock_mhz to {2 * self.shift_mhz:g}."
            )
        return self


class Power(Table):
    led_ma: float = number(0.001, 1000, 20)
    budget_a: float | None = number(0.001, 100_000, None)


class Ports(Table):
    stream_clock: bool = flag()
    serial: bool = flag()
    wishbone: bool = flag()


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
    place: Annotated[
        Annotated[tuple[Place, ...], Field(min_length=1)] | None, BeforeValidator(as_tuples)
    ] = None
    picture: Picture = Picture()
    timing: Timing = Timing()
    camera: Camera | None = None
    power: Power = Power()
    board: Board = Board()
    pins: Pins = Pins()
    ports: Ports = Ports()
    modules: Modules | None = None
    video: Video = Video()
    ambient: Ambient | None = None
    network: Network | None = None

    @model_validator(mode="before")
    @classmethod
    def _default_depth_of_a_matrix(cls, tables: Any) -> Any:
        picture = tables.get("picture", {})
        if tables.get("matrix") is not None and isinstance(picture, dict):
            return {**tables, "picture": {"depth": 8, **picture}}
        return tables

    @model_validator(mode="before")
    @classmethod
    def _default_clock_of_a_platform(cls, tables: Any, info: ValidationInfo) -> Any:
        """The nearest to the usual one that the board can make."""
        timing, board = tables.get("timing", {}), tables.get("board", {})
        if not isinstance(timing, dict) or "clock_mhz" in timing:
            return tables
        try:
            board = Board.model_validate(board, context=info.context)
        except ValidationError:  # it is reported with the table's name later
            return tables
        if board.name in BOARDS:
            return tables
        return {**tables, "timing": {"clock_mhz": board.kind.nearest_clock(USUAL_MHZ), **timing}}

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.panel and self.matrix:
            raise ValueError("a wall is either a [panel] or a [matrix]. Remove one of them.")
        if not self.panel and not self.matrix:
            raise ValueError("there is no [panel] or [matrix]. Add one, with width and height.")
        if self.matrix:
            sync = self.modules and self.modules.sync
            others = {"[[place]]": self.place, "[camera]": self.camera, "[modules] sync": sync}
            for name in filter(others.get, others):
                raise ValueError(f"{name} has no meaning for a [matrix]. Remove it.")
            for (table, key), matrices in self.meaningless_keys.items():
                if key in getattr(self, table).model_fields_set:
                    raise ValueError(f"[{table}] {key} has no meaning for {matrices}. Remove it.")
            if self.matrix.short_planes >= self.picture.depth:
                raise ValueError(
                    f"[matrix] short_planes is {self.matrix.short_planes}, and the picture has "
                    f"only {self.picture.depth} planes. Keep it below [picture] depth."
                )
        if self.place and self.layout.model_fields_set:
            raise ValueError("[[place]] stands in place of [layout]. Remove one of them.")
        return self

    @model_validator(mode="after")
    def _check_cabling(self) -> Self:
        if not self.panel:
            return self
        cabling, lines = self.cabling, self.panel.panel_map
        for length, unit, limit in (
            (cabling.chain, "panels", MAX_CHAIN),
            (cabling.chain * self.panel.width, "pixels", MAX_COLUMNS),
            (cabling.chain * lines.length, "clocks", MAX_SHIFT_LENGTH),
        ):
            if length > limit:
                raise ValueError(
                    f"the chain is {length} {unit} long, over the limit of {limit}. "
                    + ("Move panels to another cable." if self.place else "Shorten [layout] chain.")
                )
        positions = 2 * lines.addresses * lines.length * cabling.chain * cabling.cables
        if positions > MAX_POSITIONS:
            raise ValueError(
                f"the wall shifts {positions:,} pixels, over the limit of {MAX_POSITIONS:,}. "
                "Split it between several cores."
            )
        if not cabling.shown:
            raise ValueError("every [[place]] is unused. Give the picture at least one panel.")
        if cabling.width * cabling.height > MAX_POSITIONS:
            raise ValueError(
                f"the box round all panels is {cabling.width}x{cabling.height}, over the limit of "
                f"{MAX_POSITIONS:,} pixels. Check each [[place]]'s x and y, which count pixels."
            )
        if self.place:
            cabling.require_apart()
        return self

    @model_validator(mode="after")
    def _check_screen(self) -> Self:
        if self.ambient and not self.has_brightness:
            raise ValueError(f"[ambient] has no meaning for {WITHOUT_BRIGHTNESS}. Remove it.")
        if not self.modules and (self.video != Video() or self.board.role != "module"):
            raise ValueError("[video] and [board] role are for a screen. Add [modules].")
        if self.modules and (self.ports != Ports() or self.board.pattern == "probe"):
            raise ValueError(
                "a module takes its pixels from its link alone. Remove [ports] and the probe "
                "pattern, or [modules]."
            )
        if self.modules and (self.width > MAX_SCREEN[0] or self.height > MAX_SCREEN[1]):
            raise ValueError(
                f"the screen is {self.width}x{self.height}, over the limit of "
                f"{MAX_SCREEN[0]}x{MAX_SCREEN[1]}. Use fewer [modules]."
            )
        return self

    @model_validator(mode="after")
    def _check_network(self) -> Self:
        others = {
            "[matrix]": self.matrix,
            "[modules]": self.modules,
            "[ambient]": self.ambient,
            "[ports]": self.ports != Ports(),
        }
        for name, table in others.items():
            if self.network and table:
                raise ValueError(f"[network] does not go with {name}. Remove one of them.")
        return self

    @property
    def has_brightness(self) -> bool:
        """Whether the wall can be dimmed, which takes an output enable and slots to cut."""
        return not self.matrix or self.matrix.is_on_chains

    @property
    def meaningless_keys(self) -> dict[tuple[str, str], str]:
        """The tables and keys that this wall cannot use, each with the walls that cannot."""
        if not self.matrix:
            return {}
        keys = dict.fromkeys(_PANEL_ONLY, "a [matrix]")
        if not self.matrix.is_outside:
            keys["timing", "shift_mhz"] = "a [matrix] whose cells are inside"
        if not self.has_brightness:
            keys["picture", "brightness"] = WITHOUT_BRIGHTNESS
        return keys

    @property
    def module(self) -> "Wall":
        """One module of a screen, as a wall of its own. Any other wall is its own module."""
        if not self.modules:
            return self
        board = self.board.model_copy(update={"role": "module"})
        alone = {"modules": None, "video": Video(), "ambient": None, "board": board}
        return self.model_copy(update=alone)

    @property
    def cabling(self) -> Cabling:
        """The panels of one module, whether [layout] or [[place]] gives them."""
        assert self.panel is not None
        return cabling_of(self.place or self.layout, self.panel.width, self.panel.height)

    @property
    def _size(self) -> tuple[int, int]:
        module, modules = self.matrix or self.cabling, self.modules or Modules()
        return module.width * modules.columns, module.height * modules.rows

    @property
    def width(self) -> int:
        """The width in pixels of the picture that the whole wall or screen shows."""
        return self._size[0]

    @property
    def height(self) -> int:
        """The height of that picture."""
        return self._size[1]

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

    def unmapped(self) -> "Wall":
        """The same panels with no map: x is the shift position, and y the line."""
        assert self.panel is not None
        lines = self.panel.panel_map
        kept = self.panel.model_dump(
            include={"row_addressing", "driver", "color_order", "inverted_data"}
        )
        panel = Panel.model_construct(width=lines.length, height=2 * lines.addresses, **kept)
        layout = Layout(chain=self.cabling.chain, parallel=self.cabling.cables)
        return self.model_copy(update={"panel": panel, "layout": layout, "place": None})

    def require_picture(self, picture: Codes) -> None:
        """Raise `ValueError` unless `picture` is an array of [y, x, RGB] codes of this size."""
        shape = self.height, self.width, 3
        if picture.shape != shape or picture.dtype != "uint8":
            raise ValueError(
                f"the picture must be {shape} of uint8, not {picture.shape} of {picture.dtype}"
            )


_PANEL_ONLY = (
    *(("layout", key) for key in Layout.model_fields),
    *(("picture", key) for key in ("subframes", "white_balance")),
    *(("timing", key) for key in ("blanking_ns", "row_clock_mhz")),
    *(("timing", key) for key in ("refresh_hz", "pulse_loss_ns")),
    ("power", "budget_a"),
    ("board", "e_pin"),
    ("board", "pattern"),
    ("board", "probe_hz"),
)
