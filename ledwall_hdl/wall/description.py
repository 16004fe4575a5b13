"""The wall file's tables as frozen types."""

from typing import Annotated, Any, Self

from pydantic import (
    BeforeValidator,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from ..light.curves import Codes, Floats, Ints, curve_levels, nearest_codes
from ..light.pixels import PixelGroup
from .boards import BOARDS
from .boards.tables import Board, Pins
from .camera import Camera
from .cards import card_networks, require_cards
from .matrix import Matrix
from .network import MAX_CARDS, Card, Network
from .panels.cabling import Area, Cabling, cabling_of
from .panels.chips import CHIP_BITS
from .panels.layout import Layout
from .panels.panel import MAX_COLUMNS, MAX_SHIFT_LENGTH, SELF_PWM_KEYS, Panel
from .panels.place import MAX_CHAIN, Place
from .panels.self_pwm.tuning import Tuning
from .picture import Picture
from .screen import MAX_SCREEN, Ambient, Modules, Video
from .table import Table, as_tuples, flag, number
from .timing import USUAL_MHZ, Timing

FORMAT_VERSION = 1
MAX_POSITIONS = 1 << 21  # eight cables of 4,096 x 64 pixels
WITHOUT_BRIGHTNESS = "a [matrix], unless it is of latch or shift-latch cells that are outside"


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
    card: Annotated[
        Annotated[tuple[Card, ...], Field(min_length=1, max_length=MAX_CARDS)] | None,
        BeforeValidator(as_tuples),
    ] = None

    @model_validator(mode="before")
    @classmethod
    def _default_network_of_cards(cls, tables: Any) -> Any:
        return {"network": {}, **tables} if tables.get("card") else tables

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

    @field_validator("picture", "timing")
    @classmethod
    def _defaults_of_self_pwm(cls, table: Picture | Timing, info: ValidationInfo) -> Table:
        panel = info.data.get("panel")
        if not (panel and panel.tuning):
            return table
        return (
            table.for_self_pwm(panel)
            if isinstance(table, Timing)
            else table.for_self_pwm(panel.tuning)
        )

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
    def _check_self_pwm(self) -> Self:
        tuning, timing = self.tuning, self.timing
        takes_grey_clock = tuning and tuning.chip.max_grey_mhz
        if timing.grey_mhz and not takes_grey_clock:
            raise ValueError("[timing] grey_mhz is for chips that take a grey clock. Remove it.")
        if timing.row_clocks and (takes_grey_clock or not tuning):
            raise ValueError("[timing] row_clocks is for chips that take a row pulse. Remove it.")
        if tuning is None:
            return self
        shaping = {
            "[camera]": self.camera,
            "[timing] pulse_loss_ns": timing.pulse_loss_ns,
            '[board] pattern "pulse-loss"': self.board.pattern == "pulse-loss",
        }
        if key := next(filter(shaping.get, shaping), None):
            raise ValueError(
                f"{key} is about light pulses, and self-PWM chips make their own. Remove it."
                + " For a camera, try [timing] refresh_hz = 60." * bool(self.camera)
            )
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
        if self.board.memory == "sdram" and not (self.network and self.board.kind.sdram):
            raise ValueError(
                '[board] memory "sdram" is for a Colorlight card with a [network]. Remove it.'
            )
        if self.network and self.card:
            require_cards(self.network, self.networks, self.cabling.width, self.cabling.height)
        for network in self.networks:
            network.require_universes(self.cabling.width * self.cabling.height)
        return self

    @property
    def tuning(self) -> Tuning | None:
        """Only if it has panels of self-PWM chips."""
        return self.panel.tuning if self.panel else None

    @property
    def full_level(self) -> int:
        depth, tuning = self.picture.depth, self.tuning
        return tuning.full_level(depth) if tuning else (1 << depth) - 1

    @property
    def _range_share(self) -> float:
        return self.full_level / ((1 << self.picture.depth) - 1)

    def levels(self, gain: float = 1) -> Ints:
        """The level of each of the 256 codes."""
        return curve_levels(self.picture.curve, self.picture.depth, gain * self._range_share)

    def codes(self, levels: Floats) -> Codes:
        """Levels, passed back through the curve."""
        return nearest_codes(levels / self._range_share, self.picture.curve, self.picture.depth)

    @property
    def line_length(self) -> int:
        """The clocks of a line on the longest cable. Those ahead of the pixels do no harm."""
        assert self.panel is not None
        length = self.cabling.chain * self.panel.panel_map.length
        has_registers = bool(self.panel.chip.commands or self.tuning)  # which must be filled whole
        return length + -length % CHIP_BITS * has_registers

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
        """One module of a screen, or the first of many cards, as a wall. Or else the wall."""
        if self.card:
            return self.model_copy(update={"card": None, "network": self.networks[0]})
        if not self.modules:
            return self
        board = self.board.model_copy(update={"role": "module"})
        alone = {"modules": None, "video": Video(), "ambient": None, "board": board}
        return self.model_copy(update=alone)

    @property
    def networks(self) -> list[Network]:
        """Each card's own."""
        if not (self.network and self.card):
            return [self.network] if self.network else []
        return card_networks(self.network, self.card, self.cabling.width * self.cabling.height)

    @property
    def windows(self) -> list[Area]:
        """The part of the picture that each card shows."""
        width, height = self.cabling.width, self.cabling.height
        corners = [(x.x, x.y) for x in self.card] if self.card else [(0, 0)]
        return [(slice(y, y + height), slice(x, x + width)) for x, y in corners]

    @property
    def cabling(self) -> Cabling:
        """The panels of one module, whether [layout] or [[place]] gives them."""
        assert self.panel is not None
        return cabling_of(self.place or self.layout, self.panel.width, self.panel.height)

    @property
    def _size(self) -> tuple[int, int]:
        if self.card:
            return max(x.stop for _, x in self.windows), max(y.stop for y, _ in self.windows)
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
            include={"row_addressing", "driver", "color_order", "inverted_data", *SELF_PWM_KEYS}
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
