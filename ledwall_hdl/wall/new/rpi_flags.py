"""Reads a command line of rpi-rgb-led-matrix, as people have it in their scripts."""

import re
import shlex
from typing import Any

from ...errors import LedwallError
from ...light.curves import curve_levels
from ..file import parse_wall
from ..panels.addressing import find_addressing
from ..table import quoted
from .draft import Draft
from .rpi_mappers import mapped_places

_PREFIX = "--led-"
# The flags that carry over and have a value, with that library's defaults.
_DEFAULTS: dict[str, Any] = {
    "rows": 32,
    "cols": 32,
    "chain": 1,
    "parallel": 1,
    "multiplexing": 0,
    "row-addr-type": 0,
    "brightness": 100,
    "pwm-bits": 11,
    "pwm-lsb-nanoseconds": 130,
    "rgb-sequence": "RGB",
    "panel-type": "",
    "pixel-mapper": "",
}


def _words(line: str) -> list[str]:
    straight = line.translate(str.maketrans("\u201c\u201d\u2018\u2019", "\"\"''"))
    try:
        return shlex.split(re.sub(r"\\\r?\n", " ", straight))
    except ValueError as error:
        raise LedwallError(
            f"--rpi: {str(error).lower()}. Give it as a shell would take it."
        ) from None


def _read(line: str) -> tuple[dict[str, Any], list[str]]:
    """The flags that carry over, and those that do not. Programs and file names are neither."""
    given: dict[str, Any] = {}
    ignored, words = [], iter(_words(line))
    for word in words:
        flag, equals, value = word.partition("=")
        name = flag.removeprefix(_PREFIX) if flag.startswith(_PREFIX) else ""
        if name in _DEFAULTS:
            found = value if equals else next(words, None)
            is_number = isinstance(_DEFAULTS[name], int)
            if found is None or (is_number and not re.fullmatch(r"\+?[0-9]{1,9}", found)):
                raise LedwallError(f"--rpi: {flag} needs {'a number' if is_number else 'a value'}.")
            given[name] = int(found) if is_number else found
        elif name in ("inverse", "no-inverse"):
            given["inverse"] = name == "inverse"
        elif name == "swap-green-blue":
            order = given.get("rgb-sequence", "RGB")
            given["rgb-sequence"] = order[:1] + order[:0:-1]
        elif word.startswith("-"):
            ignored.append(flag)
    return given, list(dict.fromkeys(ignored))


def _picture(given: dict[str, Any]) -> dict[str, Any]:
    picture = {}
    if "pwm-bits" in given or "pwm-lsb-nanoseconds" in given:
        picture["depth"] = (_DEFAULTS | given)["pwm-bits"]
    if "brightness" in given:
        if not 1 <= given["brightness"] <= 100:
            raise LedwallError(f"--rpi: {_PREFIX}brightness is a percentage, from 1 to 100.")
        # There it scales lightness, and here light. This gives white the same light and current.
        light = curve_levels("cie1931", 8)[round(2.55 * given["brightness"])]
        picture["brightness"] = max(int(light), 1)
    return picture


def draft_from_rpi(line: str) -> tuple[Draft, list[str]]:
    """The same wall, and a sentence on each thing that did not carry over."""
    given, ignored = _read(line)
    flags = _DEFAULTS | given
    panel = {
        "width": flags["cols"],
        "height": flags["rows"],
        "driver": flags["panel-type"].lower() or "plain",
        "row_addressing": find_addressing(flags["row-addr-type"]) or flags["row-addr-type"],
        "multiplexing": flags["multiplexing"],
        "color_order": flags["rgb-sequence"].lower(),
        "inverted_data": flags.get("inverse", False),
    }
    layout = {"chain": flags["chain"], "parallel": flags["parallel"]}
    draft = Draft(panel, layout, _picture(given), given.get("pwm-lsb-nanoseconds", 0))
    notes = [f"Ignored, as they have no meaning here: {', '.join(ignored)}"] * bool(ignored)
    if not given:
        notes.append(f"No {_PREFIX} flag describes the wall, so it has that library's defaults.")
    try:
        parse_wall(draft.text())
    except LedwallError as error:
        raise LedwallError(f"--rpi gives a wall that cannot be: {error}") from None
    if mappers := flags["pixel-mapper"].strip():
        shape = flags["parallel"], flags["chain"], flags["cols"], flags["rows"]
        try:
            draft.places = mapped_places(mappers, *shape, notes)
        except ValueError as error:
            raise LedwallError(f"--rpi: in the pixel mapper {quoted(mappers)}, {error}.") from None
    return draft, notes
