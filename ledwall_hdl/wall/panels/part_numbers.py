"""Chips by the names that are printed on them."""

import re

_PRINTED = re.compile(r"(\d{0,2}[a-z]{1,4}\d{3,5})(?:[a-z][a-z0-9]{0,4})?")


def part_number(printed: str) -> str | None:
    """Such as "icn2038" for "icnd2038s": without its suffix, which mostly names the package.

    Chipone prints both ICN and ICND on the same chips. None if this is no chip's name.
    """
    found = _PRINTED.fullmatch(re.sub(r"[-_ ]", "", printed.lower()))
    return found[1].replace("icnd", "icn") if found else None
