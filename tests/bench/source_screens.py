"""The sources' 192x144 screen of 16 levels, on each cell, simulated from an empty cache."""

import os
import tempfile
import time
from typing import get_args
from unittest import mock

from ledwall_hdl.simulation import simulate
from ledwall_hdl.tables import text_table
from ledwall_hdl.wall.cells import Cell
from tests.support.helpers import noise
from tests.support.matrices import matrix_wall


def seconds(cell, cells):
    wall = matrix_wall(cell, 192, 144, 4, matrix={"cells": cells})
    picture = noise(wall) // 16 * 17
    with tempfile.TemporaryDirectory() as folder, mock.patch.dict(os.environ, LEDWALL_CACHE=folder):
        start = time.monotonic()
        result = simulate(wall, picture, folder)
        taken = time.monotonic() - start
    assert result.faults == []
    assert (result.measured == picture).all()
    print(f"{cell}, {cells}: {taken:.0f} s", flush=True)
    return f"{taken:.0f}"


def measure():
    rows = [[cell, seconds(cell, "inside"), seconds(cell, "outside")] for cell in get_args(Cell)]
    return text_table(["Cell", "Inside, s", "Outside, s"], rows)
