"""What a wall showed of one picture, in a form that modules can be joined in."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..light.curves import Floats
from ..wall.panels.cabling import Area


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


def laid_out(tiles: Sequence[Shown], areas: Sequence[Area]) -> Shown:
    """Modules or cards as one wall, which is dark between them. Each figure is their worst."""
    size = [max(area[axis].stop for area in areas) for axis in range(2)]

    def joined(parts: Sequence[Floats]) -> Floats:
        whole = np.zeros((*parts[0].shape[:-3], *size, parts[0].shape[-1]))
        for part, area in zip(parts, areas, strict=True):
            whole[..., *area, :] = part
        return whole

    names = dict.fromkeys(name for tile in tiles for name in tile.figures)
    exposures = [tile.exposure for tile in tiles if tile.exposure is not None]
    return Shown(
        joined([tile.levels for tile in tiles]),
        joined([tile.seen for tile in tiles]),
        joined(exposures) if exposures else None,
        [fault for tile in tiles for fault in tile.faults],
        {x: _worst(x, [tile.figures[x] for tile in tiles if x in tile.figures]) for x in names},
        sum(tile.clocks for tile in tiles),
    )
