"""Simulation at one size and at ten times the LEDs: mono, 16 levels, the model already compiled."""

import json
import tempfile
from pathlib import Path

from ledwall_hdl.tables import text_table
from tests.bench.speed import timed_sim
from tests.support.helpers import wall_text

HEADER = ["", "LEDs", "Clocks", "LEDs x clocks", "Seconds", "MB"]
RUNS = [("recirculating", "amaranth"), ("recirculating", "cxxrtl"), ("latch", "cxxrtl")]
SIZES = [(48, 32), (160, 96)]


def run(folder, cell, engine, width, height):
    matrix = {"cell": cell, "width": width, "height": height, "pixel": "mono"}
    Path(folder, "wall.toml").write_text(wall_text(matrix=matrix, picture={"depth": 4}))
    for _ in range(2 if engine == "cxxrtl" else 1):
        seconds, megabytes = timed_sim(
            folder, "wall.toml", "--engine", engine, LEDWALL_CACHE=folder
        )
    clocks = json.loads(Path(folder, "out/report.json").read_text())["clocks"]
    return width * height, clocks, width * height * clocks, round(seconds, 1), megabytes


def measure():
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        for cell, engine in RUNS:
            small, large = (run(folder, cell, engine, *size) for size in SIZES)
            growth = [f"x{after / before:.1f}" for before, after in zip(small, large, strict=True)]
            rows += [[f"{cell}, {engine}", *small], ["", *large], ["growth", *growth]]
    return text_table(HEADER, rows)
