"""`make sim` with empty caches, and `ledwall verilog` up to the largest wall, as whole commands."""

import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from ledwall_hdl.tables import text_table
from tests.support.helpers import ROOT, wall_text


def seconds(folder, *arguments):
    caches = {"XDG_CACHE_HOME": folder, "LEDWALL_CACHE": folder, "PYTHONPATH": str(ROOT)}
    start, command = time.perf_counter(), [sys.executable, "-m", *arguments]
    subprocess.run(command, cwd=folder, env=os.environ | caches, check=True, capture_output=True)
    return f"{time.perf_counter() - start:.1f}"


def measure():
    with tempfile.TemporaryDirectory() as folder:
        rows = [["`make sim`", seconds(folder, "sim.gallery")]]
        for chain in (4, 16, 64):
            layout = {"chain": chain, "parallel": 8}
            text = wall_text(panel={"width": 64, "height": 64}, layout=layout)
            Path(folder, "wall.toml").write_text(text)
            taken = seconds(folder, "ledwall_hdl", "verilog", "wall.toml", "-o", "wall.v")
            rows.append([f"`ledwall verilog`, {chain * 8 * 4096:,} pixels", taken])
    return text_table(["", "Seconds"], rows)
