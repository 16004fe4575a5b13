"""The keys for colour that a whole wall has, and that one panel may have for itself."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from .table import as_tuples

ColorOrder = Literal["rgb", "rbg", "grb", "gbr", "brg", "bgr"]
COLOR_ORDER = 'the letters r, g and b in some order, such as "bgr"'

Gains = Annotated[
    tuple[Annotated[float, Field(ge=0, le=1)], ...],
    Field(min_length=3, max_length=3),
    BeforeValidator(as_tuples),
]
WHITE_BALANCE = "gains from 0 to 1 for red, green and blue, such as [1, 0.9, 0.8]"
