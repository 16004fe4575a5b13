"""The wall file's tables as frozen types."""

from typing import Annotated, Any, Self

import numpy as np
from numpy.typing import NDArray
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
from .agreement import require_agreement
from .boards import BOARDS
from .boards.tables import Board, Pins
from .camera import Camera
from .cards import card_networks
from .matrix import Matrix
from .network import MAX_CARDS, Card, Network
from .panels.cabling import Area, Cabling, area_at, cabling_of, grid_areas
from .panels.chips import CHIP_BITS
from .panels.layout import Layout
from .panels.panel import SELF_PWM_KEYS, Panel
from .panels.place import Place
from .panels.self_pwm.tuning import Tuning
from .picture import Picture
from .screen import Ambient, Modules, Video
from .table import Table, as_tuples, flag, number
from .timing import USUAL_MHZ, Timing

FORMAT_VERSION = 1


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
        require_agreement(self)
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
        """The part of the picture that each card shows, or each module, in rows."""
        one, modules = self.matrix or self.cabling, self.modules or Modules()
        if self.card:
            return [area_at(x.x, x.y, one.width, one.height) for x in self.card]
        return grid_areas(one.width, one.height, modules.columns, modules.rows)

    def in_each_window(self, part: NDArray[Any]) -> NDArray[Any]:
        """One module's array of [y, x, ...] as the whole wall's, with zeros between windows."""
        whole = np.zeros((self.height, self.width, *part.shape[2:]), part.dtype)
        for area in self.windows:
            whole[area] = part
        return whole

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
