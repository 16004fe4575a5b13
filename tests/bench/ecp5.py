"""The ready bitstreams for ECP5 boards, on three seeds."""

import shutil
import tempfile
import tomllib
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path

from ledwall_hdl.fpga.build import SEEDS, board_top, pack, place_and_route, synthesise
from ledwall_hdl.tables import text_table
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.file import ready_walls
from tests.support.helpers import ROOT, make_wall

WALLS = [name for name in ready_walls() if name.startswith(("colorlight", "ulx3s"))]
CHANGES = {
    "Large, on revision 7": {"board": {"name": "colorlight-5a-75b-v7"}},
    "Large, on a 5A-75E": {
        "board": {"name": "colorlight-5a-75e-v8"},
        "layout": {"chain": 2, "parallel": 16},
        "timing": {"clock_mhz": 80, "shift_mhz": 10, "min_pulse_ns": 100, "blanking_ns": 500},
    },
    "Large, chained, all protocols": {
        "network": {"protocols": ["ddp", "sacn", "artnet", "colorlight"]},
        "card": [{"address": "192.168.1.50"}, {"address": "192.168.1.51", "x": 256}],
    },
}


def wall_of(name):
    large = tomllib.loads((ROOT / "boards/colorlight-5a-75b-v8-large.toml").read_text())
    return make_wall(**large | CHANGES[name]) if name in CHANGES else load_wall(name)


def row(name):
    top, folder = board_top(plan_wall(wall_of(name))), Path(tempfile.mkdtemp())
    synthesise(top, folder)
    runs = [place_and_route(top, folder, seed) for seed in SEEDS]
    pack(top, folder)
    shutil.rmtree(folder)
    # The core's clock, and the slowest of those that come in. The late clock has no logic.
    core, *inputs = sorted((x for x in runs[0]["clocks"] if "late" not in x), key=len)
    cells = []
    for clocks in [core], inputs:
        slowest = (min(run["clocks"][x]["reached_mhz"] for x in clocks) for run in runs)
        reached = ", ".join(f"{mhz:.0f}" for mhz in slowest)
        cells.append(f"{runs[0]['clocks'][clocks[0]]['needed_mhz']:.0f}: {reached}")
    print(name, cells, flush=True)
    return [name, runs[0]["logic_cells"], runs[0]["block_rams"], *cells]


def measure():
    with ProcessPoolExecutor(2) as pool:
        rows = list(pool.map(row, [*WALLS, *CHANGES]))
    return text_table(["", "LUTs", "Block RAMs", "Core clock, MHz", "Input clock, MHz"], rows)
