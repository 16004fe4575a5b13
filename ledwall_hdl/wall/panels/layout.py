"""The wall file's [layout] table, and the place in the cables that it gives each pixel."""

from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from pydantic import Field, model_validator

from ...light.curves import Ints
from ..table import Table, flag, whole
from .panel_map import PanelMap


@dataclass(frozen=True, eq=False)
class Places:
    """For each pixel of the picture, as [y, x], where it is shifted out.

    `column` counts the clocks of a line, and `row` is the address. `lane` is 0 for the first
    cable's R1 G1 B1, 1 for its R2 G2 B2, 2 for the next cable's R1 G1 B1, and so on.
    """

    column: Ints
    row: Ints
    lane: Ints


class Layout(Table):
    chain: int = whole(1, 64, 1)
    parallel: int = whole(1, 8, 1)
    arrangement: Literal["row", "serpentine", "zigzag", "u"] = "row"
    rows: int | None = whole(1, 64, None)
    entry: Literal["top-right", "top-left", "bottom-right", "bottom-left"] = "top-right"
    side_by_side: bool = flag()
    rotation: int = Field(default=0, ge=0, le=270, multiple_of=90, description="0, 90, 180 or 270")
    mirror: Literal["none", "horizontal", "vertical"] = "none"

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

    def size(self, width: int, height: int) -> tuple[int, int]:
        """The picture's width and height, on panels of this size."""
        across, down = (self.parallel, 1) if self.side_by_side else (1, self.parallel)
        size = width * across * self.chain // self.panel_rows, height * down * self.panel_rows
        return size[::-1] if self.rotation % 180 else size

    def places(self, panel: PanelMap, first_column: int) -> Places:
        """Tile a panel's map. The panel furthest from the controller begins at `first_column`."""
        lane, row = np.divmod(panel.shift_y, panel.addresses)
        tile = np.stack([panel.shift_x + first_column, row, lane], axis=-1)
        chain = np.hstack([np.add(tile, (n * panel.length, 0, 0)) for n in range(self.chain)])

        rows = np.hsplit(chain, self.panel_rows)[::-1]  # from the controller on
        if self.arrangement != "zigzag":
            # Data crosses an upright panel from right to left.
            turned = slice(int(self.entry.endswith("right")), None, 2)
            rows[turned] = [panels[::-1, ::-1] for panels in rows[turned]]
        cable = np.vstack(rows if self.entry.startswith("top") else rows[::-1])
        cables = [np.add(cable, (0, 0, 2 * n)) for n in range(self.parallel)]
        wall = np.rot90(np.concatenate(cables, axis=int(self.side_by_side)), self.rotation // 90)
        if self.mirror != "none":
            wall = np.flip(wall, axis=int(self.mirror == "horizontal"))
        return Places(*np.moveaxis(wall, -1, 0))
