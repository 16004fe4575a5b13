"""From what a panel's label says to the keys of [panel]."""

import re
from typing import Any

from ...errors import LedwallError
from ..table import quoted


def size_keys(written: str) -> dict[str, Any]:
    """From a size such as "64x32" or "64*32"."""
    found = re.fullmatch(r"\s*([0-9]{1,5})\s*[x*\u00d7 ]\s*([0-9]{1,5})\s*", written.lower())
    if not found:
        raise LedwallError(f"{quoted(written)} is not a size in pixels, such as 64x32.")
    return {"width": int(found[1]), "height": int(found[2])}


def scan_keys(written: str, height: int) -> dict[str, Any]:
    """From a scan such as "1/16" or "16S". It gives the number of bands, but not their order."""
    found = re.fullmatch(r"\s*(?:1\s*[/:]\s*)?s?([1-9][0-9]?)\s*(?:s|scan)?\s*", written.lower())
    if found and int(found[1]) == height:  # each data group has one side of every row
        return {"data_groups": "left-right"}
    bands, rest = divmod(height, 2 * int(found[1])) if found else (0, 0)
    if rest or not bands:
        scans = [f"1/{height // n}" for n in (2, 4, 8) if height % n == 0]
        raise LedwallError(
            f"{quoted(written)} is no scan for {height} rows. Give one like {' or '.join(scans)}."
        )
    return {"multiplexing": bands - 1} if bands <= 2 else {"band_order": list(range(bands))}
