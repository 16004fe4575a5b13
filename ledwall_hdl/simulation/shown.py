"""What a wall showed of one picture, in a form that modules can be joined in."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..light.curves import Floats


@dataclass(frozen=True)
class Shown:
    """`levels` are [y, x, LED], and `seen` is what real chips would make of them.

    `exposure` is that for each line of a camera's sensor.
    """

    levels: Floats
    seen: Floats
    exposure: Floats | None
    faults: list[str]
    figures: dict[str, Any]
    clocks: int
    breaches: tuple[str, ...] = ()  # the rules of other panels than the wall's own that were broken


def _worst(name: str, values: list[Any]) -> Any:
    if isinstance(values[0], dict):
        return {key: _worst(name, [value[key] for value in values]) for key in values[0]}
    known = [value for value in values if value is not None]
    if name == "current_a":
        return sum(known)
    is_bad = name.endswith("_clocks") or name.startswith("worst_") or name == "banding"
    return (max if is_bad else min)(known, default=None)


def side_by_side(grid: list[list[Shown]]) -> Shown:
    """Modules, given as rows, as one wall. Each figure is the worst of theirs."""
    tiles = [tile for row in grid for tile in row]
    names = dict.fromkeys(name for tile in tiles for name in tile.figures)
    exposures = [[[tile.exposure] for tile in row if tile.exposure is not None] for row in grid]
    return Shown(
        np.block([[[tile.levels] for tile in row] for row in grid]),
        np.block([[[tile.seen] for tile in row] for row in grid]),
        np.block(exposures) if exposures[0] else None,
        [fault for tile in tiles for fault in tile.faults],
        {x: _worst(x, [tile.figures[x] for tile in tiles if x in tile.figures]) for x in names},
        sum(tile.clocks for tile in tiles),
    )
