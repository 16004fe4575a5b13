"""The wall file's [board] and [pins]."""

import re
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator

from ...errors import LedwallError
from ..table import Table, number, whole
from . import BoardKind, find_board


class Board(Table):
    name: str = Field(
        default="icebreaker",
        description='a ready board, a module of amaranth-boards, or "board.py:MyPlatform"',
    )
    role: Literal["module", "adapter"] = "module"
    baud: int = whole(9600, 12_000_000, 3_000_000)
    cable: str = Field(
        default="ft232",
        pattern=r"^[A-Za-z0-9][A-Za-z0-9_-]{0,31}$",
        description="openFPGALoader's name for a JTAG adapter",
    )
    flash_offset: int = whole(0, (1 << 24) - 1, 0)
    flash_bytes: int | None = whole(1 << 17, 1 << 24, None)
    oscillator_mhz: float | None = number(0.001, 1000, None)
    memory: Literal["block-ram", "sdram"] | None = None
    sdram_delay_ns: float | None = number(0, 3.175, None)
    e_pin: Literal[8, 4, 16] = 8
    pattern: Literal["card", "numbers", "probe", "pulse-loss"] = "card"
    probe_hz: float = number(0.1, 1000, 4)

    @field_validator("name")
    @classmethod
    def _find(cls, name: str, info: ValidationInfo) -> str:
        source, _, kind = name.rpartition(":")
        if source.endswith(".py"):  # from the wall file's folder
            name = f"{Path((info.context or {}).get('folder', '.'), source).absolute()}:{kind}"
        try:
            find_board(name)
        except LedwallError as error:
            raise ValueError(str(error)) from None
        return name

    @property
    def kind(self) -> BoardKind:
        kind = find_board(self.name)
        return replace(kind, oscillator_mhz=self.oscillator_mhz) if self.oscillator_mhz else kind


def _as_text(written: Any) -> Any:
    """Pins may also be written as a number, as a list, or with commas."""
    parts = written if isinstance(written, list) else [written]
    if not all(type(part) in (str, int) for part in parts):
        return written
    return " ".join(re.findall(r"[^\s,]+", " ".join(map(str, parts))))


def _pins() -> Any:
    return Field(
        default=None,
        pattern=r"^[A-Za-z0-9_:+. -]*$",
        description='package pins or connector pins, such as "46 44" or "pmod_0:1 pmod_0:2"',
    )


_Pins = Annotated[str | None, BeforeValidator(_as_text)]


class Pins(Table):
    rgb: _Pins = _pins()
    addr: _Pins = _pins()
    clk: _Pins = _pins()
    lat: _Pins = _pins()
    oe: _Pins = _pins()
    leds: _Pins = _pins()
    data: _Pins = _pins()
    shift: _Pins = _pins()
    latch: _Pins = _pins()
    row_data: _Pins = _pins()
    row_clock: _Pins = _pins()
    rows: _Pins = _pins()
    columns: _Pins = _pins()
    write: _Pins = _pins()
    halftone: _Pins = _pins()
    frame_sync: _Pins = _pins()
    advance: _Pins = _pins()
    rx: _Pins = _pins()
    button: _Pins = _pins()
    oscillator: _Pins = _pins()
    sensor: _Pins = _pins()

    @property
    def given(self) -> dict[str, list[str]]:
        return {key: text.split() for key, text in self.model_dump(exclude_none=True).items()}
