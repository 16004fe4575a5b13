"""A 128x64 panel of each self-PWM chip, at the pins; and the iCEBreaker's ready netlist."""

import tempfile
from pathlib import Path

from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.banding import all_greys
from ledwall_hdl.tables import percent, text_table
from ledwall_hdl.wall import load_wall
from tests.support.self_pwm import HALVES, large_wall
from tests.support.self_pwm_board import frames_on_the_board


def _wall(driver, timing=None, **panel):
    return large_wall(driver, tables={"timing": timing or {}}, **panel)


WALLS = {
    **{f"`{x}`": load_wall(x) for x in ("icebreaker-fm6373", "colorlight-5a-75b-v8-fm6373")},
    **{x.upper(): _wall(x) for x in ("icnd1065l", "dp3264s", "fm6373", "icnd2055", "sm16380sh")},
    **{x.upper(): _wall(x) for x in ("dp3364s", "fm6363", "icn2053", "mbi5153")},
    "ICND2055, `row_clocks = 96`": _wall("icnd2055", {"row_clocks": 96}),
    "ICN2053, `grey_mhz = 24`": _wall("icn2053", {"grey_mhz": 24}),
    "MBI5153 at 13 bits": _wall("mbi5153", registers=[0xDFCF, 0x901E]),
    "FM6373, `refresh_hz = 60`": _wall("fm6373", {"refresh_hz": 60}),
    "DP3364S, 64 shifted lines": _wall("dp3364s", **HALVES),
    "The same, `shift_mhz = 24`": _wall("dp3364s", {"shift_mhz": 24}, **HALVES),
}


def measure():
    rows = []
    for name, wall in WALLS.items():
        report = simulate(wall, all_greys(wall.width, wall.height)).report
        found, light = report["measured"], "wrong" if report["faults"] else "exact"
        rates = f"{found['refresh_hz']:.1f}", round(found["visible_refresh_hz"])
        banding = (percent(found["banding"][x]) for x in ("1/60", "1/500"))
        rows.append([name, wall.picture.depth, *rates, *banding, light])
    with tempfile.TemporaryDirectory() as folder:
        shown = frames_on_the_board(load_wall("icebreaker-fm6373"), Path(folder))
    headings = [
        "",
        "Bits",
        "Frames a second",
        "Visible, Hz",
        "Banding at 1/60",
        "At 1/500",
        "Light",
    ]
    return f"{text_table(headings, rows)}\n\nThe ready netlist shows: {', '.join(map(str, shown))}."
