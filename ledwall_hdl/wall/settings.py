"""A wall as the text of a wall file, with its defaults written out."""

import json
import zlib
from typing import Any

from .agreement import meaningless_keys
from .cards import OWN_KEYS
from .description import Wall


def settings_text(wall: Wall) -> str:
    """The same text for equal walls. It has no words of the user's: a map is given by checksum."""
    left_out: Any = {"version": True, "pins": True, "panel": {"map"}}
    tables = wall.model_dump(exclude_none=True, exclude=left_out)
    if ":" in wall.board.name:
        tables["board"]["name"] = "board.py:MyPlatform"
    for table, key in meaningless_keys(wall):
        tables[table].pop(key, None)
    if wall.matrix and wall.matrix.cell != "countdown":
        del tables["matrix"]["load"]
    if not wall.modules:
        del tables["video"], tables["board"]["role"]
    places, cards = tables.pop("place", ()), tables.pop("card", ())
    if wall.network and cards:
        tables["network"] = wall.network.model_dump(exclude_none=True, exclude={*OWN_KEYS})
        tables["network"]["pass_on"] = wall.networks[0].pass_on
    listed = [*(("[place]", x) for x in places), *(("[card]", x) for x in cards)]
    if places:
        del tables["layout"]
    lines = []
    for table, keys in [*tables.items(), *listed]:
        lines += [f"[{table}]"] * bool(keys)
        lines += [f"{key} = {json.dumps(value)}" for key, value in keys.items()]
        if table == "panel" and wall.panel and wall.panel.map:
            checksum = zlib.crc32(repr(sorted(wall.panel.map.pixels)).encode())
            lines.append(f'map = "map.csv"  # the one whose checksum is {checksum:08x}')
    return "\n".join(lines)
