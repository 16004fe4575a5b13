"""Each panel's white balance and colour order, by its pixels and by its clocks in a line."""

from collections.abc import Callable

import numpy as np

from ...light.curves import Codes, Ints
from ..description import Wall
from ..panels.cabling import Tile

_DARK = 0.0, 0.0, 0.0  # an unused panel's gains: nothing is written to its share of the store


class Tints:
    """`curves` are the levels of [balance, RGB, code], for each white balance on the wall.

    `balances` says which of them each [cable, column] has, in a line, and
    `colors` which of red, green and blue is on each [cable, column, pin]. `levels` gives the
    curve for a gain, if it is not the wall's own.
    """

    def __init__(self, wall: Wall, levels: Callable[[float], Ints] | None = None) -> None:
        assert wall.panel is not None
        columns = wall.line_length
        self._cabling, picture, panel = wall.cabling, wall.picture, wall.panel.panel_map
        self.balances = np.zeros((wall.cabling.cables, columns), dtype=np.int64)
        self.colors = np.zeros((*self.balances.shape, 3), dtype=np.int64) + np.arange(3)
        self._numbers = {}
        known: dict[tuple[float, ...], int] = {}
        for tile in wall.cabling.tiles:
            place = tile.place
            gains = _DARK if place.unused else place.white_balance or picture.white_balance
            self._numbers[tile] = known.setdefault(gains, len(known))
            # Clocks that pass the last panel are like its own, which keeps the tables simple.
            onward = tile.cable, slice(tile.columns(panel, columns).stop)
            self.balances[onward] = self._numbers[tile]
            self.colors[onward] = list(
                map("rgb".index, place.color_order or wall.panel.color_order)
            )
        levels = levels or wall.levels
        self.curves = np.array([[levels(gain) for gain in gains] for gains in known])

    def curve_of(self, tile: Tile) -> Ints:
        """A panel's levels, as [RGB, code]."""
        return np.asarray(self.curves[self._numbers[tile]])

    @property
    def shown_curves(self) -> Ints:
        numbers = list({self._numbers[tile] for tile in self._cabling.shown})
        return self.curves[numbers].reshape(-1, 256)

    @property
    def white_levels(self) -> int:
        tiles = self._cabling.shown
        return sum(
            x.width * x.height * int(self.curves[self._numbers[x], :, -1].sum()) for x in tiles
        )

    def levels(self, picture: Codes) -> Ints:
        """Each LED's level, as [y, x, RGB]. It is 0 where there is no panel."""
        levels = np.zeros(picture.shape, dtype=np.int64)
        for tile in self._cabling.shown:
            levels[tile.area] = self.curve_of(tile)[range(3), picture[tile.area]]
        return levels
