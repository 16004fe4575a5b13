"""The wall file's [picture] table."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from .colors import WHITE_BALANCE, Gains
from .panels.self_pwm.tuning import Tuning
from .table import Table, whole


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

    def for_self_pwm(self, tuning: Tuning) -> Self:
        """With all of the chip's depth, unless it asks for less."""
        if "depth" not in self.model_fields_set:
            return self.model_copy(update={"depth": tuning.depth})
        if self.depth > tuning.depth:
            raise ValueError(
                f"[picture] depth is {self.depth}, and the {tuning.chip.kind.upper()}'s "
                f"{tuning.grey_range:,} greys have {tuning.depth} bits. Leave depth out."
            )
        return self
