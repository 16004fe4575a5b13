"""Finds a wall file and reads it, in the forms that editors save and people type."""

import os
import re
import tomllib
from pathlib import Path
from typing import Any

from pydantic import ValidationError

from ..errors import LedwallError
from .description import Wall
from .messages import explain, explain_syntax
from .table import nearest
from .text import read_text

MAX_FILE_MIB = 1

_PACKAGE = Path(__file__).parent.parent


def ready_walls() -> dict[str, Path]:
    """The wall files of boards/, by name."""
    # A wheel carries boards/ inside the package; in a checkout it lies beside it.
    folder = _PACKAGE / "boards" if (_PACKAGE / "boards").is_dir() else _PACKAGE.parent / "boards"
    return {path.stem: path for path in sorted(folder.glob("*.toml"))}


def wall_path(name: str) -> Path:
    return Path(name) if os.path.isfile(name) else ready_walls().get(_plain(name, "-"), Path(name))


def load_wall(wall: str | os.PathLike[str]) -> Wall:
    """Read the wall file at this path, or the ready one of this name."""
    ready, name = ready_walls(), os.fspath(wall)
    path = wall_path(name)
    try:
        return parse_wall(read_text(path, "TOML", MAX_FILE_MIB), path.parent)
    except FileNotFoundError:
        guess = nearest(name, ready)
        cure = f"Did you mean {guess}?" if guess else f"Give a path, or one of: {', '.join(ready)}."
        raise LedwallError(f"there is no wall file {name}. {cure}") from None
    except OSError as error:
        raise LedwallError(
            f"cannot read the wall file {name}: {error.strerror}. Give a readable TOML file."
        ) from None
    except LedwallError as error:
        raise LedwallError(f"{name}: {error}") from None


def parse_wall(text: str, folder: str | os.PathLike[str] = ".") -> Wall:
    """Read a wall from the text of a wall file. Its map file, if any, is sought from `folder`."""
    try:
        tables = _normalised(tomllib.loads(text), text)
    except (ValueError, RecursionError) as error:
        raise LedwallError(explain_syntax(error, text)) from None
    try:
        return Wall.model_validate(tables, context={"folder": Path(folder)})
    except ValidationError as error:
        raise LedwallError(explain(error, tables)) from None


def _plain(name: str, joiner: str) -> str:
    return name.strip().lower().replace("-", joiner).replace("_", joiner)


def _normalised(table: dict[str, Any], text: str, *, names: bool = True) -> dict[str, Any]:
    """Ignore letter case, and - against _, in keys and in names, but not in others' names."""
    result: dict[str, Any] = {}
    for written, value in table.items():
        key = _plain(written, "_")
        if key in result:
            found = re.search(rf"(?<![\w-]){re.escape(written)}[\"']?\s*[=.\]]", text)
            line = f"line {text.count(chr(10), 0, found.start()) + 1}: " if found else ""
            raise LedwallError(f"{line}{key!r} is given twice, in two spellings. Remove one.")
        if isinstance(value, dict):
            value = _normalised(value, text, names=key != "pins")
        elif isinstance(value, list):
            value = [_normalised(x, text) if isinstance(x, dict) else x for x in value]
        elif isinstance(value, str) and names and key not in ("map", "cable"):
            value = value.strip() if key == "name" and ":" in value else _plain(value, "-")
        result[key] = value
    return result
