"""The wall file's [panel] table."""

from dataclasses import fields, replace
from functools import lru_cache
from pathlib import Path
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, ValidationInfo, field_validator, model_validator

from ..colors import COLOR_ORDER, ColorOrder
from ..table import Table, as_tuples, flag, nearest, quoted, whole
from .addressing import ADDRESSINGS, ROW_CLOCK_HIGH_NS, Addressing, find_addressing
from .chip_advice import DRIVER, ROW_ADDRESSING, unknown_driver, unknown_row_chip
from .chips import Chip, find_chip
from .map_file import MAX_SHIFT, MapFile, read_map
from .multiplexing import TYPES, Rule, find_type
from .panel_map import PanelMap
from .part_numbers import part_number
from .self_pwm.chips import find_self_pwm
from .self_pwm.tuning import Tuning, tune

MAX_COLUMNS = 4096
MAX_SHIFT_LENGTH = MAX_SHIFT["shift_x"] + 1

_Bands = Annotated[tuple[Annotated[int, Field(ge=0, le=63)], ...], Field(max_length=64)]
_Pass = Annotated[_Bands, Field(min_length=1)]
_Clocks = tuple[Annotated[int, Field(ge=0, lt=MAX_SHIFT_LENGTH)], ...]
_Word = Annotated[int, Field(ge=0, le=0xFFFF)]
_Words = Annotated[tuple[_Word | tuple[_Word, _Word, _Word], ...], Field(max_length=256)]
_RULE_KEYS = [field.name for field in fields(Rule)]
SELF_PWM_KEYS = "registers", "grey_range", "inverted_row_pulse"

_tune = lru_cache(maxsize=16)(tune)


class Panel(Table):
    width: int = whole(1, MAX_COLUMNS)
    height: int = Field(
        ge=2,
        le=128,
        multiple_of=2,
        description="an even number from 2 to 128 (stack panels with [layout] parallel)",
    )
    multiplexing: int | str = Field(
        default=0, description=f"rpi-rgb-led-matrix's number, 0 to {len(TYPES) - 1}, or its name"
    )
    row_addressing: int | str = Field(default="binary", description=ROW_ADDRESSING)
    driver: str = Field(default="plain", description=DRIVER)
    color_order: ColorOrder = Field(default="rgb", description=COLOR_ORDER)
    inverted_data: bool = flag()
    data_groups: Literal["top-bottom", "left-right", "right-left"] = "top-bottom"

    registers: Annotated[_Words | None, BeforeValidator(as_tuples)] = Field(
        default=None,
        description="a list of up to 256 words of 16 bits, each for all colours or as a list for "
        "red, green and blue, such as [0x021F, [0x0C01, 0x0C08, 0x0C08]]",
    )
    grey_range: int | None = whole(2, 1 << 16, None)
    inverted_row_pulse: bool | None = flag(None)

    map: MapFile | None = Field(default=None, description="the path of a CSV file, in quotes")
    band_order: Annotated[
        _Pass | Annotated[tuple[_Pass, ...], Field(min_length=1)] | None, BeforeValidator(as_tuples)
    ] = Field(default=None, description="a list of bands such as [1, 0], or a list of such lists")
    band_rows: int | None = whole(1, 128, None)
    block_columns: (
        Annotated[int, Field(ge=1)] | Annotated[str, Field(pattern=r"^1/[1-9][0-9]{0,3}$")] | None
    ) = Field(default=None, description='a number of pixels, or a share of the width such as "1/4"')
    first_block_columns: int | None = whole(1, MAX_COLUMNS, None)
    reversed_bands: Annotated[_Bands | None, BeforeValidator(as_tuples)] = Field(
        default=None, description="a list of bands, such as [0]"
    )
    upside_down: bool | None = flag(None)
    unused_clocks: Annotated[_Clocks, BeforeValidator(as_tuples)] = Field(
        default=(), description="a list of shift positions, such as [48, 49]"
    )
    shift_length: int | None = whole(1, MAX_SHIFT_LENGTH, None)
    addresses: int | None = whole(1, 64, None)

    @field_validator("map", mode="before")
    @classmethod
    def _read_map(cls, name: Any, info: ValidationInfo) -> Any:
        folder = (info.context or {}).get("folder", Path())
        return read_map(name, folder) if isinstance(name, str) else name

    @model_validator(mode="after")
    def _check_names(self) -> Self:
        if not find_chip(self.driver) and not find_self_pwm(self.driver):
            raise ValueError(unknown_driver(self.driver))
        if not find_addressing(self.row_addressing):
            raise ValueError(unknown_row_chip(self.row_addressing))
        if not find_type(self.multiplexing):
            guess = nearest(str(self.multiplexing), [name.lower() for name in TYPES])
            raise ValueError(
                f"[panel] multiplexing is {quoted(self.multiplexing)}; it must be "
                f"{Panel.model_fields['multiplexing'].description}."
                + (f' Did you mean "{guess}"?' if guess else "")
            )
        return self

    @model_validator(mode="after")
    def _check_map(self) -> Self:
        clashes = [key for key in self._rule_keys() if key != "addresses"]
        clashes += ["multiplexing"] * (find_type(self.multiplexing) != "direct")
        clashes += ["data_groups"] * (self.data_groups != "top-bottom")
        if self.map and clashes:
            raise ValueError(f"[panel] has both a map and {clashes[0]}. Remove one.")
        rows, limit = self.panel_map.addresses, self.addressing.max_rows
        if rows > limit:
            raise ValueError(
                f"[panel] height is {self.height}, which makes {rows} row addresses, and "
                f'row_addressing "{self.addressing_name}" has {limit}. Set multiplexing or '
                "row_addressing, or stack panels with [layout] parallel."
            )
        return self

    @model_validator(mode="after")
    def _check_self_pwm(self) -> Self:
        tuning = self.tuning
        given = [key for key in SELF_PWM_KEYS if getattr(self, key) is not None]
        if given and not tuning:
            raise ValueError(
                f"[panel] {given[0]} is for self-PWM chips, and driver {quoted(self.driver)} is "
                "none. Remove it, or give driver the name on the chips."
            )
        if tuning and tuning.chip.max_grey_mhz and self.inverted_row_pulse:
            raise ValueError(
                f"[panel] inverted_row_pulse is set, and the {self.driver.upper()} takes a grey "
                "clock in place of a row pulse. Remove it."
            )
        return self

    def _rule_keys(self) -> dict[str, Any]:
        return {key: getattr(self, key) for key in _RULE_KEYS if getattr(self, key) is not None}

    @property
    def chip(self) -> Chip:
        return find_self_pwm(self.driver) or find_chip(self.driver) or Chip()

    @property
    def tuning(self) -> Tuning | None:
        """Only if its chips are self-PWM ones."""
        if not (chip := find_self_pwm(self.driver)):
            return None
        return _tune(chip, self.panel_map.addresses, self.registers or (), self.grey_range)

    @property
    def addressing_name(self) -> str:
        return find_addressing(self.row_addressing) or ""

    @property
    def row_clock_high_ns(self) -> int:
        """The least that the row chip needs, where the file names one that has such a limit."""
        return ROW_CLOCK_HIGH_NS.get(part_number(str(self.row_addressing)) or "", 0)

    @property
    def rule(self) -> Rule:
        return replace(TYPES[find_type(self.multiplexing) or ""], **self._rule_keys())

    @property
    def addressing(self) -> Addressing:
        return ADDRESSINGS[self.addressing_name]

    @property
    def panel_map(self) -> PanelMap:
        name, rule = find_type(self.multiplexing), self.rule
        try:
            return self._padded(self._bare_map(rule), rule.addresses)
        except ValueError as error:
            what = (
                f"map {quoted(Path(self.map.name).name)}" if self.map else f'multiplexing "{name}"'
            )
            raise ValueError(
                f"[panel] {what} does not fit a {self.width}x{self.height} panel: {error}. "
                "Check the size and the map."
            ) from None

    def _bare_map(self, rule: Rule) -> PanelMap:
        """Halves that lie side by side are wired as if the second were below the first."""
        if self.data_groups == "top-bottom":
            return (self.map or rule).map(self.width, self.height)
        if self.width % 2:
            raise ValueError("its data_groups need an even width")
        stacked, order = rule.map(self.width // 2, 2 * self.height), self.data_groups
        x, y = (
            np.hstack(np.vsplit(places, 2)[:: 1 if order == "left-right" else -1])
            for places in (stacked.shift_x, stacked.shift_y)
        )
        return replace(stacked, shift_x=x, shift_y=y)

    def _padded(self, bare: PanelMap, addresses: int | None) -> PanelMap:
        """The map with the clocks and addresses that reach no LED."""
        length = bare.length + len(set(self.unused_clocks))
        if max(self.unused_clocks, default=0) >= length:
            raise ValueError(f"unused_clocks must lie within its {length} clocks")
        if length > (self.shift_length or length):
            raise ValueError(f"shift_length must be {length} or more")
        if bare.addresses > (addresses or bare.addresses):
            raise ValueError(f"addresses must be {bare.addresses} or more")
        used = np.setdiff1d(np.arange(length), self.unused_clocks)
        return PanelMap(
            used[bare.shift_x],
            bare.shift_y,
            self.shift_length or length,
            addresses or bare.addresses,
        )
