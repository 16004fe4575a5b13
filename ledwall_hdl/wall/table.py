"""What all tables of a wall file share.

A field's description completes the sentence "it must be ..." in the message for a bad value.
"""

import difflib
import json
from collections.abc import Iterable
from typing import Any

from pydantic import BaseModel, ConfigDict, Field


class Table(BaseModel):
    model_config = ConfigDict(frozen=True, strict=True, extra="forbid", validate_default=True)


def whole(low: int, high: int, default: Any = ...) -> Any:
    return Field(default, ge=low, le=high, description=f"a whole number from {low} to {high}")


def number(low: float, high: float, default: float | None) -> Any:
    return Field(default, ge=low, le=high, description=f"a number from {low} to {high}")


def flag(default: bool | None = False) -> Any:
    return Field(default, description="true or false")


def as_tuples(value: Any) -> Any:
    """TOML's lists as tuples, which a frozen table can hold."""
    return tuple(map(as_tuples, value)) if isinstance(value, list) else value


def nearest(word: str, choices: Iterable[str]) -> str | None:
    """The choice that `word` is most likely a slip for."""
    return next(iter(difflib.get_close_matches(word, list(choices), n=1)), None)


def quoted(value: Any) -> str:
    """A user's value, short and on one line."""
    text = json.dumps(value, default=str, ensure_ascii=False)
    return text if len(text) <= 40 else text[:37] + "..."
