"""Tells files by their first bytes, where neither Pillow nor FFmpeg should be left to guess."""

import os
import re
from typing import BinaryIO

HEAD_BYTES = 2048
MAX_BOXES = 100

_UNREAD = {
    rb"\A(\xef\xbb\xbf)?\s*<(!DOCTYPE html|html)": "a web page, and not the picture on it",
    rb"\A(\xef\xbb\xbf)?\s*(<[?!].*)?<(svg|!DOCTYPE svg)[\s>:]": "an SVG drawing",
    rb"\A%PDF-": "a PDF document",
    rb"\A(%!PS|\xc5\xd0\xd3\xc6)": "a PostScript drawing",
    rb"\A(\xff\x0a|\0\0\0\x0cJXL )": "a JPEG XL picture",
}


def unread_format(head: bytes) -> str | None:
    """What a file is, if it is of a known kind that cannot be shown."""
    return next((name for x, name in _UNREAD.items() if re.match(x, head, re.S | re.I)), None)


def is_heif(head: bytes) -> bool:
    """Whether it is a HEIC or AVIF picture. FFmpeg would give only one of its tiles."""
    return head[4:8] == b"ftyp" and head[8:12] in (
        b"heic",
        b"heix",
        b"heim",
        b"heis",
        b"mif1",
        b"avif",
    )


def heif_is_cut(file: BinaryIO) -> bool:
    """Whether its last box runs past the file's end. Its decoder would leave those tiles black."""
    size, start = file.seek(0, os.SEEK_END), 0
    for _ in range(MAX_BOXES):
        file.seek(start)
        header = file.read(16)
        length = int.from_bytes(header[:4])
        start += int.from_bytes(header[8:]) if length == 1 else length
        if start >= size or length == 0:
            break
    # Some phones add a trailer of their own, which is no box.
    return start > size and header[4:8] in (b"meta", b"mdat")
