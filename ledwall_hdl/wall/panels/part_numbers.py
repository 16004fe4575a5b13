"""Chips by the names that are printed on them."""

import re

_PRINTED = re.compile(r"(\d{0,2}[a-z]{1,4}\d{3,5})(?:[a-z][a-z0-9]{0,4})?")


def plain_name(printed: str) -> str:
    """Such as "icn2038s" for "ICND-2038S", or nothing if this is no chip's name.

    Chipone prints both ICN and ICND on the same chips.
    """
    name = re.sub(r"[-_ ]", "", printed.lower())
    return name.replace("icnd", "icn") if _PRINTED.fullmatch(name) else ""


def part_number(printed: str) -> str | None:
    """The same without its suffix, which mostly names the package."""
    found = _PRINTED.fullmatch(plain_name(printed))
    return found[1] if found else None
