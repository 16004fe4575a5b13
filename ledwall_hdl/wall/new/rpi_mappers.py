"""rpi-rgb-led-matrix's pixel mappers, as ways to fold an array that numbers every pixel.

Each takes the picture so far and gives the next, so they work in any chain.
"""

import re
from dataclasses import dataclass

import numpy as np

from ...light.curves import Ints
from ..agreement import MAX_POSITIONS
from ..panels.cabling import Cabling
from ..panels.place import MAX_OFFSET, Place, places_in, unfolded
from ..table import quoted

_COMPASS = {"n": 0, "e": 90, "s": 180, "w": 270}


def _turned(part: Ints, turn: bool | int) -> Ints:
    return part[::-1, ::-1] if turn else part


@dataclass
class _Mappers:
    cables: int
    chain: int
    notes: list[str]

    def _grid(self, picture: Ints, columns: int) -> list[list[Ints]]:
        """A row for each cable, cut into so many columns."""
        if picture.shape[0] % self.cables or picture.shape[1] % columns:
            size = f"{picture.shape[1]}x{picture.shape[0]}"
            raise ValueError(f"{size} pixels do not divide into {columns}x{self.cables} parts")
        return [list(np.hsplit(row, columns)) for row in np.vsplit(picture, self.cables)]

    def rotate(self, picture: Ints, angle: str) -> Ints:
        if not re.fullmatch(r"([-+]?[0-9]{1,9})?", angle) or int(angle or 0) % 90:
            raise ValueError("Rotate needs a multiple of 90")
        return np.rot90(picture, int(angle or 0) // 90)

    def mirror(self, picture: Ints, axis: str) -> Ints:
        if axis[:1] not in ("", "h", "v"):
            raise ValueError("Mirror needs H or V")
        return picture[::-1] if axis.startswith("v") else picture[:, ::-1]

    def u(self, picture: Ints, _: str) -> Ints:
        if self.chain % 2:
            raise ValueError("U-mapper needs an even --led-chain")
        if picture.shape[1] % 64:
            self.notes.append(
                "U-mapper rounds the width down to a multiple of 32. Here the chain is folded in "
                "its middle, so no column is lost."
            )
        return np.vstack(
            [x for far, near in self._grid(picture, 2) for x in (near, _turned(far, 1))]
        )

    def v(self, picture: Ints, option: str) -> Ints:
        columns = [
            [_turned(x, option == "z" and (self.chain - n) % 2 == 0) for n, x in enumerate(row)]
            for row in self._grid(picture, self.chain)
        ]
        return np.hstack([np.vstack(column) for column in columns])

    def stack_to_row(self, picture: Ints, options: str) -> Ints:
        if set(options) - set("zf, "):
            raise ValueError("StackToRow takes only Z and F")
        return np.hstack(
            [
                _turned(
                    band, ("z" in options and n % 2) ^ ("f" in options and n >= self.cables // 2)
                )
                for n, (band,) in enumerate(self._grid(picture, 1))
            ]
        )

    def remap(self, picture: Ints, text: str) -> Ints:
        size, *entries = text.replace(" ", "").removesuffix("|").split("|")
        parts = [part for row in self._grid(picture, self.chain) for part in reversed(row)]
        found = [re.fullmatch(r"(-?[0-9]{1,5}),(-?[0-9]{1,5})([neswx])", x) for x in entries]
        tiles = [(int(x[1]), int(x[2]), x[3]) for x in found if x]
        if not re.fullmatch(r"[0-9]{1,5},[0-9]{1,5}", size) or len(tiles) != len(found):
            raise ValueError("Remap needs a size and places such as 64,32|0,0n|32,0s")
        if len(tiles) != len(parts):
            raise ValueError(f"Remap has {len(tiles)} places for {len(parts)} panels")
        kept = [(tile, part) for tile, part in zip(tiles, parts, strict=True) if tile[2] != "x"]
        if not kept or any(max(abs(x), abs(y)) > MAX_OFFSET for (x, y, _), _ in kept):
            raise ValueError("Remap leaves no panel in the picture")
        places = [Place(x=x, y=y, rotation=_COMPASS[way]) for (x, y, way), _ in kept]
        box = Cabling(places, *parts[0].shape[::-1])
        if box.width * box.height > MAX_POSITIONS:
            raise ValueError(f"Remap spreads the panels over {box.width}x{box.height} pixels")
        moved = (box.tiles[0].x, box.tiles[0].y) != (places[0].x, places[0].y)
        if moved or size != f"{box.width},{box.height}":
            self.notes.append(
                f"Remap's picture is {size.replace(',', 'x')}. Here the picture is the box round "
                f"all panels, {box.width}x{box.height}, and begins at its top left."
            )
        mapped = np.full((box.height, box.width), -1)
        for tile, (_, part) in zip(box.tiles, kept, strict=True):
            if mapped[tile.area].max() >= 0:
                raise ValueError("two of Remap's panels overlap")
            mapped[tile.area] = tile.orient(part)
        return mapped


_NAMES = {
    "Rotate": _Mappers.rotate,
    "Mirror": _Mappers.mirror,
    "U-mapper": _Mappers.u,
    "V-mapper": _Mappers.v,
    "StackToRow": _Mappers.stack_to_row,
    "Remap": _Mappers.remap,
}


def mapped_places(
    mappers: str, cables: int, chain: int, width: int, height: int, notes: list[str]
) -> list[Place]:
    """The places that a value of --led-pixel-mapper gives. Differences are added to `notes`."""
    picture, known = unfolded(cables, chain, width, height), _Mappers(cables, chain, notes)
    by_name = {name.lower(): mapper for name, mapper in _NAMES.items()}
    for step in filter(str.strip, mappers.lower().split(";")):
        name, _, parameter = (x.strip() for x in step.partition(":"))
        if name not in by_name:
            raise ValueError(f"{quoted(name)} is none of {', '.join(_NAMES)}")
        picture = by_name[name](known, picture, parameter)
    return places_in(picture, cables, chain, width, height)
