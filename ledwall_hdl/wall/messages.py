"""Turns a failed validation of a wall file into one message with its cause and cure."""

import re
import tomllib
from collections.abc import Iterator
from typing import Any, get_args

from pydantic import ValidationError

from .description import Wall
from .table import Table, nearest, quoted


def _tables_in(annotation: Any) -> Iterator[type[Table]]:
    if isinstance(annotation, type) and issubclass(annotation, Table):
        yield annotation
    for inner in get_args(annotation):
        yield from _tables_in(inner)


TABLES = {
    name: kind for name, field in Wall.model_fields.items() for kind in _tables_in(field.annotation)
}

LISTED_TABLES = {"place": "for each panel", "card": "for each card"}

# What labels and other programs call our keys. Some of these are keys of another table here.
_OTHER_WORDS = {
    word: key
    for key, words in {
        "width": "cols columns",
        "height": "rows",
        "multiplexing": "scan scan_rate scan_type mux",
        "driver": "chip chips panel_type",
        "row_addressing": "row_addr_type row_address_type row_chip decoder",
        "color_order": "rgb_sequence colour_order order",
        "inverted_data": "inverse inverse_colors invert",
        "chain": "chain_length",
        "rotation": "rotate angle",
        "depth": "bits pwm_bits",
        "curve": "gamma",
        "min_pulse_ns": "pwm_lsb_nanoseconds",
        "address": "ip",
    }.items()
    for word in words.split()
}
_SCAN = " Leave it out if the scan is half of height, and for a quarter try multiplexing = 1."


def _heading(table: str) -> str:
    return f"[[{table}]]" if table in LISTED_TABLES else f"[{table}]"


def _homes(key: str) -> str:
    return " or ".join(_heading(name) for name, kind in TABLES.items() if key in kind.model_fields)


def _unknown(table: str | None, key: str, value: Any) -> str:
    if table is None and isinstance(value[0] if value and isinstance(value, list) else value, dict):
        guess, listed = nearest(key, TABLES), ", ".join(map(_heading, TABLES))
        cure = f"Did you mean {_heading(guess)}?" if guess else f"The tables are {listed}."
        return f"unknown table {quoted(key)}. {cure}"
    valid = TABLES[table].model_fields if table else Wall.model_fields
    word = key.removeprefix("led_")
    ours = _OTHER_WORDS.get(word, word)
    if ours in valid:
        cure = f'Did you mean "{ours}"?' + _SCAN * word.startswith("scan")
    elif _homes(key) and (table or ours == key):
        cure = f"It belongs under {_homes(key)}."
    elif _homes(ours):
        cure = f'Did you mean "{ours}", under {_homes(ours)}?'
    elif guess := nearest(key, valid):
        cure = f'Did you mean "{guess}"?'
    else:
        cure = f"The keys there are {', '.join(valid)}."
    return f"unknown key {quoted(key)} {f'in {_heading(table)}' if table else 'at the top'}. {cure}"


def explain(failure: ValidationError, tables: dict[str, Any]) -> str:
    """The first fault. A misspelt key comes first, as it also leaves the right one missing."""
    error = min(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
    if error["type"] == "value_error":
        return str(error["ctx"]["error"])
    path, written, name = list(error["loc"]), tables, ""
    table = str(path.pop(0)) if len(path) > 1 else None
    if table:
        written, name = tables[table], f"{_heading(table)} "
    if isinstance(path[0], int):
        written, name = tables[str(table)][path[0]], f"{name}number {path[0] + 1}: "
        table, path = (table, path[1:]) if path[1:] else (None, list(error["loc"]))
    key = str(path[0])
    if error["type"] == "extra_forbidden":
        return _unknown(table, key, written[key])
    if table is None and key in TABLES:
        times = LISTED_TABLES.get(key, "once")
        return f"{key} must be a table. Write {_heading(key)} {times}, on a line above its keys."
    field = (TABLES[table] if table else Wall).model_fields[key]
    wanted = field.description or " or ".join(map(quoted, get_args(field.annotation)))
    if error["type"] == "missing":
        return f"{name.removesuffix(': ').strip()} has no {key}. Add it: {wanted}."
    return f"{name}{key} is {quoted(written[key])}; it must be {wanted}."


def explain_syntax(error: Exception, text: str) -> str:
    """For text that is not TOML."""
    cure = "Write key = value lines, with text in straight quotes."
    found = isinstance(error, tomllib.TOMLDecodeError) and re.search(r"at line (\d+)", str(error))
    line = text.split("\n")[int(found[1]) - 1 if found else -1]
    if flag := re.search(r"=\s*(?:(true|yes|on)|false|no|off)\s*(#|$)", line, re.IGNORECASE):
        cure = f"Write {'true' if flag[1] else 'false'}, in small letters and without quotes."
    return f"not valid TOML: {error}. {cure}"
