"""A wall's panels and cables, drawn in characters."""

import numpy as np

from ..description import Wall
from ..panels.cabling import Tile

BOX = 10, 4  # the least characters and lines from one edge of a panel to the other
MAX_SIZE = 160, 80  # of a drawing; a larger wall gets only the list of its cables

_ARROWS = {(-1, 0): "<", (1, 0): ">", (0, -1): "^", (0, 1): "v"}
_KEY = (
    "Seen from the front. Panel 1-2 is the second on cable 1. An arrow marks each panel's input,\n"
    "and points the way that the data goes."
)


def _scale(spans: set[tuple[int, int]], least: int) -> dict[int, int]:
    """A place on the paper for each edge, such that every span gets at least so much."""
    places: dict[int, int] = {}
    for edge in sorted({edge for span in spans for edge in span}):
        ends = (places[start] + least for start, end in spans if end == edge)
        places[edge] = max([max(places.values(), default=-2) + 2, *ends])
    return places


def _boxes(wall: Wall) -> list[str]:
    assert wall.panel is not None
    tiles, lines = wall.cabling.shown, wall.panel.panel_map
    across = _scale({(tile.x, tile.x + tile.width) for tile in tiles}, BOX[0])
    down = _scale({(tile.y, tile.y + tile.height) for tile in tiles}, BOX[1])
    size = across[wall.cabling.width] + 1, down[wall.cabling.height] + 1
    if size[0] > MAX_SIZE[0] or size[1] > MAX_SIZE[1]:
        return []
    paper = np.full(size[::-1], " ")
    boxes = [
        paper[down[x.y] : down[x.y + x.height] + 1, across[x.x] : across[x.x + x.width] + 1]
        for x in tiles
    ]
    for box in boxes:
        box[[0, -1], :], box[:, [0, -1]] = "-", "|"
    for tile, box in zip(tiles, boxes, strict=True):
        box[:: len(box) - 1, :: box.shape[1] - 1] = "+"
        (y, x), (right, below) = np.floor_divide(box.shape, 2), tile.flow(lines)
        box[y, x - len(tile.name) // 2 :][: len(tile.name)] = list(tile.name)
        box[(y, 1, -2)[below], (x, 1, -2)[right]] = _ARROWS[right, below]
    return ["".join(line).rstrip() for line in paper]


def _described(tile: Tile) -> str:
    place = tile.place
    if place.unused:
        return f"{tile.name} unused"
    notes = [f" turned {place.rotation}"] * bool(place.rotation)
    notes += [" mirrored"] * (place.mirror != "none")
    return f"{tile.name} at {tile.x},{tile.y}{''.join(notes)}"


def wall_drawing(wall: Wall) -> str:
    """One module's panels as boxes, and then each cable's way from the controller."""
    tiles, boxes = wall.cabling.tiles, _boxes(wall)
    cables = [
        f"Cable {cable + 1}: controller > "
        + " > ".join(_described(tile) for tile in tiles if tile.cable == cable)
        for cable in sorted({tile.cable for tile in tiles})
    ]
    return "\n".join([*boxes, *cables, *[_KEY] * bool(boxes)])
