"""Light at the pins: 64x64 panels, 12 bits, 24 MHz shift clock. Times are in shift clocks."""

from ledwall_hdl.simulation import simulate
from ledwall_hdl.tables import text_table
from tests.support import peer
from tests.support.helpers import every_code

HEADER = ["", "Refresh", "Hz", "Rate", "Lit", "Gap from 1/8 light", "Gap from 1/2 light", "Light"]


def measure():
    rows = [
        [
            "no2hub75",
            peer.REFRESH,
            f"{24e6 / peer.REFRESH:.1f}",
            "1",
            f"{peer.LIT:.1%}",
            peer.GAP,
            peer.GAP,
            "",
        ]
    ]
    for panels, subframes in ((1, 1), (1, 16), (1, 32), (4, 16)):
        wall = peer.reference_wall(subframes, layout={"chain": panels})
        result = simulate(wall, every_code(wall))
        measured = result.report["measured"]
        refresh = measured["refresh_clocks"] // 2
        gaps = [gap // 2 for gap in measured["longest_gap_clocks"].values()]
        rows.append(
            [
                f"{panels} x 64x64, subframes = {subframes}",
                refresh,
                f"{measured['refresh_hz']:.1f}",
                f"{peer.REFRESH / refresh:.3f}",
                f"{measured['lit_share']:.1%}",
                *(f"{gap:,} (/{peer.GAP / gap:.1f})" for gap in gaps),
                "WRONG" if result.faults else "exact",
            ]
        )
    return text_table(HEADER, rows)
