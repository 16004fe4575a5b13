"""The wall file's [layout] table: a shorthand for the places of panels in a regular wall."""

from typing import Literal, Self

import numpy as np
from pydantic import model_validator

from ..table import Table, flag, whole
from .place import MAX_CABLES, MAX_CHAIN, ROTATION, Mirror, Place, places_in, unfolded

_MODEL = 2  # the side of the smallest panel that shows how it is turned


class Layout(Table):
    chain: int = whole(1, MAX_CHAIN, 1)
    parallel: int = whole(1, MAX_CABLES, 1)
    arrangement: Literal["row", "serpentine", "zigzag", "u"] = "row"
    rows: int | None = whole(1, 64, None)
    entry: Literal["top-right", "top-left", "bottom-right", "bottom-left"] = "top-right"
    side_by_side: bool = flag()
    rotation: int = ROTATION
    mirror: Mirror = "none"

    @model_validator(mode="after")
    def _check(self) -> Self:
        if self.rows not in (None, self.panel_rows):
            raise ValueError(
                f'[layout] rows is {self.rows}, but arrangement "{self.arrangement}" has '
                f'{self.panel_rows}. Set arrangement to "serpentine" or "zigzag".'
            )
        if self.arrangement in ("serpentine", "zigzag") and self.rows is None:
            raise ValueError(
                f'[layout] arrangement "{self.arrangement}" needs rows. '
                "Add it: the number of rows of panels on one cable."
            )
        if self.chain % self.panel_rows:
            raise ValueError(
                f"a chain of {self.chain} does not make {self.panel_rows} equal rows of panels. "
                "Set [layout] chain to the number of all panels on one cable."
            )
        return self

    @property
    def panel_rows(self) -> int:
        return {"row": 1, "u": 2}.get(self.arrangement, self.rows or 1)

    def places(self, width: int, height: int) -> list[Place]:
        """The same wall as [[place]] tables. It is folded in a small model, and then scaled."""
        shape = self.parallel, self.chain, _MODEL, _MODEL
        cables = []
        for chain in np.vsplit(unfolded(*shape), self.parallel):
            rows = np.hsplit(chain, self.panel_rows)[::-1]  # from the controller on
            if self.arrangement != "zigzag":
                # Data crosses an upright panel from right to left.
                turned = slice(int(self.entry.endswith("right")), None, 2)
                rows[turned] = [panels[::-1, ::-1] for panels in rows[turned]]
            cables.append(np.vstack(rows if self.entry.startswith("top") else rows[::-1]))
        wall = np.rot90(np.concatenate(cables, axis=int(self.side_by_side)), self.rotation // 90)
        if self.mirror != "none":
            wall = np.flip(wall, axis=int(self.mirror == "horizontal"))
        across, down = (height, width) if self.rotation % 180 else (width, height)
        return [
            place.model_copy(
                update={"x": place.x // _MODEL * across, "y": place.y // _MODEL * down}
            )
            for place in places_in(wall, *shape)
        ]
