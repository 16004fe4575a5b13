"""The ready bitstreams for ECP5 boards, on three seeds."""

import shutil
import tempfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from ledwall_hdl.fpga.build import SEEDS, board_top, pack, place_and_route, synthesise
from ledwall_hdl.tables import text_table
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.file import ready_walls

WALLS = [name for name in ready_walls() if name.startswith(("colorlight", "ulx3s"))]


def row(name):
    top, folder = board_top(plan_wall(load_wall(name))), Path(tempfile.mkdtemp())
    synthesise(top, folder)
    runs = [place_and_route(top, folder, seed) for seed in SEEDS]
    pack(top, folder)
    shutil.rmtree(folder)
    cells = []
    # The core's clock, and the one that comes in. The late clock has no logic.
    for clock in sorted((x for x in runs[0]["clocks"] if "late" not in x), key=len):
        reached = ", ".join(f"{run['clocks'][clock]['reached_mhz']:.0f}" for run in runs)
        cells.append(f"{runs[0]['clocks'][clock]['needed_mhz']:.0f}: {reached}")
    return [name, runs[0]["logic_cells"], runs[0]["block_rams"], *cells]


def measure():
    with ProcessPoolExecutor(2) as pool:
        rows = list(pool.map(row, WALLS))
    return text_table(["", "LUTs", "Block RAMs", "Core clock, MHz", "Input clock, MHz"], rows)
