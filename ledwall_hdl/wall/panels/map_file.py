"""Reads a panel's map from CSV, as programs and spreadsheets save it."""

import csv
import re
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ...errors import LedwallError
from ..table import quoted
from ..text import read_text
from .panel_map import PanelMap

MAX_FILE_MIB = 8
COLUMNS = ("x", "y", "shift_x", "shift_y")
MAX_SHIFT = {"shift_x": 16_383, "shift_y": 127}

_COMMENT = re.compile(r"\s*#(?![A-Z/0]+[!?]?[,;\t])")  # but not a spreadsheet's #N/A
_NUMBER = re.compile(r"([0-9]{1,9})(?:\.0{1,2})?")  # 1.000 could be a thousand


@dataclass(frozen=True)
class MapFile:
    """A map file's name as the wall file gives it, and its (x, y, shift_x, shift_y)."""

    name: str
    pixels: tuple[tuple[int, ...], ...] = field(repr=False)
    lines: tuple[int, ...] = field(repr=False, compare=False)  # of each pixel, in the file

    def map(self, width: int, height: int) -> PanelMap:
        """Raises `ValueError` with the reason unless it has each pixel of this size."""
        x, y, shift_x, shift_y = np.array(self.pixels).T
        outside = np.flatnonzero((x >= width) | (y >= height))
        if len(outside):
            at = outside[0]
            raise ValueError(f"line {self.lines[at]} has pixel ({x[at]}, {y[at]}), outside it")
        places = np.full((2, height, width), -1)
        places[:, y, x] = shift_x, shift_y
        missing = np.argwhere(places[0] < 0)
        if len(missing):
            raise ValueError(f"it has no line for pixel ({missing[0, 1]}, {missing[0, 0]})")
        return PanelMap(places[0], places[1], int(shift_x.max()) + 1, int(shift_y.max()) // 2 + 1)


def map_path(name: str, folder: Path) -> Path:
    """The map file `name` lies in `folder` unless it says otherwise."""
    return folder / Path(name.replace("\\", "/")).expanduser()


def read_map(name: str, folder: Path) -> MapFile:
    try:
        pixels = _parse(read_text(map_path(name, folder), "CSV", MAX_FILE_MIB))
    except LedwallError as error:
        raise LedwallError(f"map {quoted(Path(name).name)}: {error}") from None
    except (OSError, ValueError, RuntimeError) as error:
        raise LedwallError(
            f"cannot read the map {quoted(Path(name).name)}: {getattr(error, 'strerror', error)}. "
            "Give its path from the wall file's folder."
        ) from None
    return MapFile(name, tuple(pixels.values()), tuple(pixels))


def _cells(line: str) -> list[str]:
    separator = next((mark for mark in "\t;|," if mark in re.sub(r'"[^"]*"', "", line)), None)
    try:
        cells = next(csv.reader([line], delimiter=separator or " ", skipinitialspace=True), [])
    except csv.Error:
        cells = [line]
    return [cell.strip() for cell in cells]


def _parse(text: str) -> dict[int, tuple[int, ...]]:
    """The pixels by their line. Lines above the header are titles."""
    rows = {
        number: cells
        for number, line in enumerate(text.split("\n"), 1)
        if not _COMMENT.match(line) and any(cells := _cells(line))
    }
    header, order = _header(rows)
    pixels: dict[int, tuple[int, ...]] = {}
    owners: dict[tuple[str, int, int], int] = {}
    for number, cells in rows.items():
        if number > header:
            pixels[number] = x, y, shift_x, shift_y = _values(number, cells, order)
            for place in (("pixel", x, y), ("shift position", shift_x, shift_y)):
                if owners.setdefault(place, number) != number:
                    raise LedwallError(
                        f"lines {owners[place]} and {number} both have the {place[0]} "
                        f"{place[1:]}. Correct one."
                    )
    if not pixels:
        raise LedwallError(f"it has no pixels. Give a line of {','.join(COLUMNS)} for each.")
    return pixels


def _header(rows: dict[int, list[str]]) -> tuple[int, list[int]]:
    """The last line above the pixels, and the place in a line of each of `COLUMNS`."""
    for number, cells in rows.items():
        names = [re.sub(r"[-_ ]", "", cell.lower()) for cell in cells]
        wanted = [column.replace("_", "") for column in COLUMNS]
        if all(names.count(name) == 1 for name in wanted):
            return number, [names.index(name) for name in wanted]
        filled = list(filter(None, cells))
        if len(filled) > 2 and {"x", "y"} <= set(names):
            raise LedwallError(
                f"line {number} has the columns {quoted(','.join(filled))}. "
                f"Name them {','.join(COLUMNS)}."
            )
        if len(filled) > 1 and _NUMBER.fullmatch(filled[0]) and _NUMBER.fullmatch(filled[1]):
            if len(filled) != len(COLUMNS):
                raise LedwallError(
                    f"line {number} has {len(filled)} values, and no header says which is "
                    f"which. Name the columns {','.join(COLUMNS)} above it."
                )
            return number - 1, [index for index, cell in enumerate(cells) if cell]
    return max(rows, default=0), []


def _values(number: int, cells: list[str], order: list[int]) -> tuple[int, ...]:
    values = []
    for column, index in zip(COLUMNS, order, strict=True):
        cell = cells[index] if index < len(cells) else ""
        match, limit = _NUMBER.fullmatch(cell), MAX_SHIFT.get(column)
        if not match or (limit and int(match[1]) > limit):
            raise LedwallError(
                f"line {number}: {column} is {quoted(cell)}; it must be a whole number from 0"
                + (f" to {limit}." if limit else ".")
            )
        values.append(int(match[1]))
    return tuple(values)
