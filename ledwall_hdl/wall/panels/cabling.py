"""A wall's panels on their cables, and the output of a cable that each pixel is wired to."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import combinations

import numpy as np

from ...light.curves import Ints
from .layout import Layout
from .panel_map import PanelMap
from .place import Place, oriented

Area = tuple[slice, slice]  # of an array of [y, x]


def area_at(x: int, y: int, width: int, height: int) -> Area:
    return slice(y, y + height), slice(x, x + width)


def grid_areas(width: int, height: int, columns: int, rows: int) -> list[Area]:
    """Each of this size, in rows from the top left."""
    return [area_at(x * width, y * height, width, height) for y, x in np.ndindex(rows, columns)]


@dataclass(frozen=True)
class Tile:
    """A panel that covers `width` x `height` pixels of the picture from `x`, `y`.

    It is number `position` on cable number `cable`, both counted from 0 at the controller.
    """

    place: Place
    cable: int
    position: int
    x: int
    y: int
    width: int
    height: int

    @property
    def area(self) -> Area:
        return area_at(self.x, self.y, self.width, self.height)

    @property
    def name(self) -> str:
        """As the plan's drawings and the numbers pattern have it."""
        return f"{self.cable + 1}-{self.position + 1}"

    def orient(self, own: Ints) -> Ints:
        return oriented(own, self.place.rotation, self.place.mirror)

    def flow(self, panel: PanelMap) -> tuple[int, int]:
        """The way in which data crosses it, as steps to the right and down."""
        clocks, turned = self.orient(panel.shift_x), self.place.rotation % 180
        first, last = (clocks[0], clocks[-1]) if turned else (clocks[:, 0], clocks[:, -1])
        step = 1 if first.sum() > last.sum() else -1  # the last bits stay nearest the input
        return (0, step) if turned else (step, 0)

    def columns(self, panel: PanelMap, line: int) -> slice:
        """Its clocks in a line of so many. The last ones stay in the panel that is nearest."""
        end = line - self.position * panel.length
        return slice(end - panel.length, end)


@dataclass(frozen=True, eq=False)
class ShiftMap:
    """For each pixel of the picture, as [y, x], where it is shifted out; -1 if nowhere.

    `column` counts the clocks of a line, and `row` is the address. `lane` is 0 for the first
    cable's R1 G1 B1, 1 for its R2 G2 B2, 2 for the next cable's R1 G1 B1, and so on.
    """

    column: Ints
    row: Ints
    lane: Ints


class Cabling:
    """`places` of panels of one size. The picture is the box round those that are `shown`."""

    def __init__(self, places: Sequence[Place], width: int, height: int) -> None:
        left = min((place.x for place in places if not place.unused), default=0)
        top = min((place.y for place in places if not place.unused), default=0)
        lengths: Counter[int] = Counter()
        self.tiles: list[Tile] = []
        for place in places:
            cable, size = place.cable - 1, (width, height)[:: -1 if place.rotation % 180 else 1]
            self.tiles.append(
                Tile(place, cable, lengths[cable], place.x - left, place.y - top, *size)
            )
            lengths[cable] += 1
        self.shown = [tile for tile in self.tiles if not tile.place.unused]
        self.cables, self.chain = max(lengths) + 1, max(lengths.values())
        self.width = max((tile.x + tile.width for tile in self.shown), default=0)
        self.height = max((tile.y + tile.height for tile in self.shown), default=0)

    def require_apart(self) -> None:
        """Raises `ValueError` if two panels overlap."""
        numbered = [(n, tile) for n, tile in enumerate(self.tiles, 1) if not tile.place.unused]
        for (first, a), (second, b) in combinations(numbered, 2):
            if -b.width < b.x - a.x < a.width and -b.height < b.y - a.y < a.height:
                raise ValueError(
                    f"[[place]] numbers {first} and {second} overlap: one covers "
                    f"{_extent(a)}, and the other {_extent(b)}. Correct an x, y or rotation."
                )

    def shift_map(self, panel: PanelMap, line: int) -> ShiftMap:
        """Tile a panel's map, for a line of so many clocks."""
        lane, row = np.divmod(panel.shift_y, panel.addresses)
        own = np.stack([panel.shift_x, row, lane], axis=-1)
        wall = np.full((self.height, self.width, 3), -1)
        for tile in self.shown:
            offsets = tile.columns(panel, line).start, 0, 2 * tile.cable
            wall[tile.area] = tile.orient(own) + offsets
        return ShiftMap(*np.moveaxis(wall, -1, 0))


def _extent(tile: Tile) -> str:
    x, y = tile.place.x, tile.place.y
    return f"x {x} to {x + tile.width - 1}, y {y} to {y + tile.height - 1}"


@lru_cache(maxsize=16)
def cabling_of(places: Layout | tuple[Place, ...], width: int, height: int) -> Cabling:
    listed = places.places(width, height) if isinstance(places, Layout) else places
    return Cabling(listed, width, height)
