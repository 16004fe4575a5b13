"""Frames back to back at 12 Mbaud, from the serial pin of a netlist to its light."""

import tempfile
from pathlib import Path

from ledwall_hdl.tables import text_table
from tests.support.serial_video import frames_of_video

# The first is enough for a frame to end in every part of a refresh.
FRAMES = {"icebreaker-video": 18, "icebreaker-video-4": 6}


def measure():
    rows = []
    for name, count in FRAMES.items():
        with tempfile.TemporaryDirectory() as folder:
            shown, rate = frames_of_video(name, count, Path(folder))
        rows.append([f"`{name}`", count, len(shown), f"{rate:.1f}"])
    return text_table(["Ready file", "Frames sent", "Shown exactly", "Frames a second"], rows)
