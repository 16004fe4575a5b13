"""The wall file's [camera] table, and shutter times as people write them."""

from fractions import Fraction
from typing import Annotated, Any, Self

from pydantic import BeforeValidator, Field, model_validator

from .table import Table, as_tuples, quoted, whole

SHUTTER_RANGE = 1e-6, 30
MAX_SHUTTERS = 6
# Of video at 50 and 60 frames a second, and of photographs.
USUAL_SHUTTERS = tuple(1 / x for x in (50, 60, 100, 120, 250, 500, 1000, 2000))
_SHUTTER = f'seconds from 1/1000000 to 1, such as "1/500", or a list of up to {MAX_SHUTTERS} such'


def shutter_seconds(written: str | float) -> float:
    """From a time such as 1/1000 or 0.001; 0 if it is none."""
    try:
        number = str(written).strip().removesuffix("s")
        return float(Fraction(number.replace(" ", "")) if "/" in number else number)
    except (ValueError, ZeroDivisionError, OverflowError):
        return 0


def shutter_name(seconds: float) -> str:
    return f"1/{1 / seconds:.6g}" if seconds < 0.5 else f"{seconds:g}"


class Camera(Table):
    shutter: Annotated[
        str
        | float
        | Annotated[tuple[str | float, ...], Field(min_length=1, max_length=MAX_SHUTTERS)],
        BeforeValidator(as_tuples),
    ] = Field(description=_SHUTTER)
    min_lit: float | None = Field(
        default=None, ge=0, le=1, description="a share of the time from 0 to 1, such as 0.65"
    )
    max_brightness: int = whole(1, 255, 255)

    @model_validator(mode="after")
    def _check(self) -> Self:
        for written in self._written:
            if not SHUTTER_RANGE[0] <= (seconds := shutter_seconds(written)) <= 1:
                guess = f' Did you mean "1/{seconds:g}"?' * (1 < seconds <= 1 / SHUTTER_RANGE[0])
                raise ValueError(
                    f"[camera] shutter is {quoted(written)}; it must be {_SHUTTER}.{guess}"
                )
        return self

    @property
    def _written(self) -> tuple[Any, ...]:
        return self.shutter if isinstance(self.shutter, tuple) else (self.shutter,)

    @property
    def shutters(self) -> tuple[float, ...]:
        """In seconds, from the slowest."""
        return tuple(sorted(set(map(shutter_seconds, self._written)), reverse=True))
