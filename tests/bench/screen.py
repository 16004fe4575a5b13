"""`ledwall sim` of a photograph on the whole 960x640 screen, with an empty cache."""

import json
import tempfile
from pathlib import Path

import numpy as np
from PIL import Image

from ledwall_hdl.host import read_picture
from ledwall_hdl.tables import text_table
from tests.bench.speed import timed_sim
from tests.support.helpers import photograph, wall_text

PLANETA = wall_text(panel={"width": 96, "height": 64}, modules={"columns": 10, "rows": 10})


def measure():
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "wall.toml").write_text(PLANETA)
        arguments = "wall.toml", "--picture", photograph()
        seconds, megabytes = timed_sim(folder, *arguments, LEDWALL_CACHE=folder)
        report = json.loads(Path(folder, "out/report.json").read_text())
        measured = np.asarray(Image.open(Path(folder, "out/measured.png")))
    exact = not report["faults"] and (measured == read_picture(photograph(), 960, 640)).all()
    row = [
        "100 modules",
        report["clocks"],
        round(seconds),
        megabytes,
        "exact" if exact else "WRONG",
    ]
    return text_table(["", "Clocks", "Seconds", "MB", "Light"], [row])
