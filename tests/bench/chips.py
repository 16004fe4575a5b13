"""Ghosts and dark greys on the model's real chips, and what their cures cost, at the pins."""

from ledwall_hdl.simulation import simulate
from ledwall_hdl.tables import percent, text_table
from ledwall_hdl.wall import load_wall
from tests.support import peer
from tests.support.helpers import every_code

WALLS = {
    "icebreaker": load_wall("icebreaker"),
    "icebreaker-camera": load_wall("icebreaker-camera"),
    "colorlight-5a-75b-v8": load_wall("colorlight-5a-75b-v8").model_copy(update={"network": None}),
    "ulx3s-module": load_wall("ulx3s-module").module,
    "1 x 64x64 at 24 MHz": peer.reference_wall(),
}
CLOCK_NS = 1000 / 48


def measure():
    return f"{blanking()}\n\n{pulse_loss()}"


def measured(wall, panels=None):
    result = simulate(wall, every_code(wall), panels=panels)
    assert not result.faults
    return result.report["measured"]


def blanking():
    rows = []
    for name, wall in WALLS.items():
        for blanking_ns in (120, 500):
            timing = wall.timing.model_copy(update={"blanking_ns": blanking_ns})
            found = measured(wall.model_copy(update={"timing": timing}))
            rows.append(
                [
                    *(name * (blanking_ns == 120), blanking_ns),
                    round(found["shortest_blanking_ns"]),
                    *(f"{found['refresh_hz']:.1f}", f"{found['lit_share']:.1%}"),
                    f"{found['worst_ghost']:.2%}",
                ]
            )
    header = ["", "blanking_ns", "Least at the pins", "Refresh, Hz", "Lit", "Worst ghost"]
    return text_table(header, rows)


def pulse_loss():
    panels = peer.reference_wall(timing={"pulse_loss_ns": CLOCK_NS})
    rows = []
    for brightness in (255, 64):
        row = [brightness]
        for timing in ({}, {"pulse_loss_ns": 21}):
            tables = {
                "timing": {"blanking_ns": 500, **timing},
                "picture": {"brightness": brightness},
            }
            row.append(percent(measured(peer.reference_wall(**tables), panels)["worst_grey_error"]))
        rows.append(row)
    return text_table(["Brightness", "Worst grey", "With pulse_loss_ns = 21"], rows)
