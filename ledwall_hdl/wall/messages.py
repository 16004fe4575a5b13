"""Turns a failed validation of a wall file into one message with its cause and cure."""

from typing import Any, get_args

from pydantic import ValidationError

from .description import Wall
from .table import Table, nearest, quoted

TABLES: dict[str, type[Table]] = {
    name: kind
    for name, field in Wall.model_fields.items()
    for kind in (field.annotation, *get_args(field.annotation))
    if isinstance(kind, type) and issubclass(kind, Table)
}


def _unknown(table: str | None, key: str, value: Any) -> str:
    if table is None and isinstance(value, dict):
        guess = nearest(key, TABLES)
        listed = ", ".join(f"[{name}]" for name in TABLES)
        cure = f"Did you mean [{guess}]?" if guess else f"The tables are {listed}."
        return f"unknown table {quoted(key)}. {cure}"
    valid = TABLES[table].model_fields if table else Wall.model_fields
    homes = [f"[{name}]" for name, kind in TABLES.items() if key in kind.model_fields]
    if homes:
        cure = f"It belongs under {' or '.join(homes)}."
    elif guess := nearest(key, valid):
        cure = f'Did you mean "{guess}"?'
    else:
        cure = f"The keys there are {', '.join(valid)}."
    return f"unknown key {quoted(key)} {f'in [{table}]' if table else 'at the top'}. {cure}"


def explain(failure: ValidationError) -> str:
    """The first fault. A misspelt key comes first, as it also leaves the right one missing."""
    error = min(failure.errors(), key=lambda error: error["type"] != "extra_forbidden")
    if error["type"] == "value_error":
        return str(error["ctx"]["error"])
    path, value = [str(part) for part in error["loc"]], error["input"]
    table, key = (path[0], path[1]) if len(path) > 1 else (None, path[0])
    if error["type"] == "extra_forbidden":
        return _unknown(table, key, value)
    if table is None and key in TABLES:
        return f"{key} must be a table. Write [{key}] once, on a line above its keys."
    field = (TABLES[table] if table else Wall).model_fields[key]
    wanted = field.description or " or ".join(map(quoted, get_args(field.annotation)))
    if error["type"] == "missing":
        return f"[{table}] has no {key}. Add it: {wanted}."
    name = f"[{table}] {key}" if table else key
    return f"{name} is {quoted(value)}; it must be {wanted}."
