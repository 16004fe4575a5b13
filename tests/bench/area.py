"""Whole iCEBreaker bitstreams, on three seeds. The first has no more than no2hub75 has."""

import tempfile
from pathlib import Path

from ledwall_hdl.fpga.build import SEEDS, board_top, place_and_route, synthesise
from ledwall_hdl.tables import text_table
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.file import ready_walls
from tests.support import peer
from tests.support.bare_core import BareTop
from tests.support.camera import TARGETS, target_wall

WALLS = {
    **{name: load_wall(name) for name in ready_walls() if name.startswith("icebreaker")},
    "1 panel": peer.reference_wall(),
    "1 panel, for 1/1000 s": target_wall(*TARGETS[0][:3]),
    "4 panels": peer.reference_wall(layout={"chain": 4}),
    "4 panels, with extras": peer.reference_wall(**peer.EXTRAS),
}


def measure():
    rows = [["no2hub75, SPI input", "", peer.LOGIC_CELLS, 8, 1, peer.FMAX_MHZ]]
    tops = {"This core, SPI input": BareTop(plan_wall(peer.reference_wall(subframes=1)))}
    tops |= {name: board_top(plan_wall(wall)) for name, wall in WALLS.items()}
    tops["icebreaker, with --play"] = board_top(plan_wall(WALLS["icebreaker"]), plays=True)
    tops["icebreaker-video-4, with --play"] = board_top(
        plan_wall(WALLS["icebreaker-video-4"]), plays=True
    )
    for name, top in tops.items():
        with tempfile.TemporaryDirectory() as folder:
            synthesise(top, Path(folder))
            runs = [place_and_route(top, Path(folder), seed) for seed in SEEDS]
        size = [runs[0][key] for key in ("logic_cells", "block_rams", "sprams")]
        fmax = ", ".join(f"{run['fmax_mhz']:.1f}" for run in runs)
        rows.append([name, f"{top.wall.timing.clock_mhz:g}", *size, fmax])
    return text_table(["", "Clock, MHz", "Logic cells", "Block RAMs", "SPRAMs", "Fmax, MHz"], rows)
