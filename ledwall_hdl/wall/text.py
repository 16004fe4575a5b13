"""Reads the text of a user's file, in the forms that editors and spreadsheets save."""

import codecs
from pathlib import Path

from ..errors import LedwallError


def read_text(path: Path, kind: str, max_mib: int) -> str:
    """The file's text, with plain line ends. `kind` names its format in messages."""
    with path.open("rb") as file:
        data = file.read((max_mib << 20) + 1)
    if len(data) > max_mib << 20:
        raise LedwallError(f"it is over {max_mib} MiB, too large. Give a {kind} file.")
    # Keys and numbers are ASCII, so a comment in some other code page can do no harm.
    text = data.decode(_encoding(data), errors="replace")
    if "\0" in text:
        raise LedwallError(f"it is not a text file. Give a {kind} file, saved as UTF-8.")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def _encoding(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    # Without its mark, UTF-16 shows as a zero beside each of the first characters.
    even, odd = data[0:8:2], data[1:8:2]
    if odd and all(even) and not any(odd):
        return "utf-16-le"
    if odd and all(odd) and not any(even):
        return "utf-16-be"
    return "utf-8-sig"
