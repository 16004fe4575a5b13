"""A wall's panels and cables, drawn as a picture."""

import numpy as np
from PIL import Image, ImageDraw, ImageFont

from ...light.curves import Floats
from ..description import Wall
from ..panels.cabling import Tile
from ..panels.panel_map import PanelMap

SIDE_PIXELS = 900  # the wall's longer side, unless its panels would then be too small to read
PANEL_PIXELS = 110  # a panel's shorter side, unless the picture would then be too large
MAX_SIDE_PIXELS = 8000
MARGIN = 70

_PANEL, _EDGE = "#23272e", "#9aa0a8"
CABLE_COLORS = (
    "#2fae4f", "#e5484d", "#3e8bff", "#d9a400", "#00b3c4", "#c454e0", "#f07c2b", "#8a9a5b",
)  # fmt: skip


class _Sheet:
    def __init__(self, wall: Wall, panel: PanelMap) -> None:
        size = np.array([wall.cabling.width, wall.cabling.height])
        self._panel, least = panel, min(panel.shift_x.shape)
        readable = max(SIDE_PIXELS / size.max(), PANEL_PIXELS / least)
        self._scale = min(readable, MAX_SIDE_PIXELS / size.max(), 3 * PANEL_PIXELS / least)
        self._unit = max(least * self._scale / 40, 1)
        width, height = (size * self._scale + 2 * MARGIN).astype(int).tolist()
        self.image = Image.new("RGB", (max(width, 420), height), "white")
        self._pen = ImageDraw.Draw(self.image)

    def _point(self, tile: Tile, share: Floats) -> Floats:
        """`share` runs from -1 at the tile's top left to 1 at its bottom right."""
        within = (1 + share) / 2 * (tile.width, tile.height)
        return np.asarray(MARGIN + (within + np.array([tile.x, tile.y])) * self._scale)

    def text(self, at: Floats, words: str, size: float, color: str, anchor: str = "mm") -> None:
        self._pen.text(at.tolist(), words, color, ImageFont.load_default(size), anchor)

    def panel(self, tile: Tile) -> None:
        corners = [*self._point(tile, -np.ones(2)), *self._point(tile, np.ones(2))]
        self._pen.rectangle(corners, _PANEL, _EDGE, 2)

    def label(self, tile: Tile) -> None:
        middle, unit = self._point(tile, np.zeros(2)), self._unit
        self.text(middle - (0, 3 * unit), tile.name, 9 * unit, "white")
        self.text(middle + np.array([0, 5 * unit]), f"{tile.x}, {tile.y}", 4 * unit, _EDGE)

    def cable(self, tiles: list[Tile]) -> None:
        """From the controller into the first panel, and from each output to the next input."""
        color, start = CABLE_COLORS[tiles[0].cable % len(CABLE_COLORS)], None
        for tile in tiles:
            flow = np.array(tile.flow(self._panel), dtype=np.float64)
            # Connectors are drawn off the middle, so that a cable crosses no label.
            socket, plug = (
                self._point(tile, 0.65 * np.abs(flow[::-1]) + x * flow) for x in (-1, 1)
            )
            socket, plug = socket + 8 * self._unit * flow, plug - 6 * self._unit * flow
            if start is None:
                start = socket - (8 * self._unit + MARGIN / 2) * flow
                self._arrow(start, socket, color)
                self._pen.circle(start.tolist(), 14, color)
                self.text(start, str(tile.cable + 1), 18, "white")
            else:
                self._arrow(start, socket, color)
                self._pen.circle(start.tolist(), self._unit, color)
            start = plug

    def _arrow(self, start: Floats, end: Floats, color: str) -> None:
        along = (end - start) / max(np.hypot(*(end - start)), 1) * 4 * self._unit
        base, side = end - along, along[::-1] * (0.5, -0.5)
        self._pen.line([*start, *base], color, round(self._unit))
        self._pen.polygon([*end, *(base + side), *(base - side)], color)


def wall_picture(wall: Wall) -> Image.Image:
    """One module, seen from the front."""
    assert wall.panel is not None
    sheet, tiles = _Sheet(wall, wall.panel.panel_map), wall.cabling.shown
    for tile in tiles:
        sheet.panel(tile)
    for cable in sorted({tile.cable for tile in tiles}):
        sheet.cable([tile for tile in tiles if tile.cable == cable])
    for tile in tiles:
        sheet.label(tile)
    title = f"{wall.cabling.width}x{wall.cabling.height} pixels, seen from the front"
    sheet.text(np.array([MARGIN, 4.0]), title, 16, "black", "la")
    return sheet.image
