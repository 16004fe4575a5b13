"""The walls for which the HUB75 core is proved. The small ones are for covers and faults."""

from ledwall_hdl.wall import load_wall
from tests.proofs.hub75 import TOKENS, Case
from tests.support.helpers import small_panel
from tests.support.peer import reference_wall

SMALL_PLAIN = Case(small_panel(7, 4, 2, timing={"blanking_ns": 160}), 4, 2, 8, latency=4)
PLAIN = (
    Case(reference_wall(), 256, 4, 6),
    Case(small_panel(32, 8, 8, panel={"row_addressing": "direct"}), 64, 3, 6),
)

# Its top plane's pulse is as long as a line, so it is lit until just before LAT rises.
_LONG_PULSES = {"picture": {"subframes": 1}, "timing": {"min_pulse_ns": 330}}
SMALL_COMMANDS = Case(small_panel(16, 4, 2, panel={"driver": "fm6126a"}, **_LONG_PULSES), 32, 2, 6)
COMMANDS = (
    Case(load_wall("icebreaker"), 256, 3, 17),
    *(
        Case(reference_wall(panel={"driver": x}), 256, 4, 6)
        for x in ("fm6127", "dp3246", "mbi5124")
    ),
)

_QUICK_ROWS = {"panel": {"row_addressing": "ac-shift"}, "timing": {"row_clock_mhz": 25}}
SMALL_SHIFTED = Case(small_panel(2, 4, 1, **_QUICK_ROWS), 2, 1, 6)
# With no blanking time, light follows the register's last clock as closely as it ever can.
SHIFTED = tuple(
    Case(reference_wall(panel={"row_addressing": x}, timing={"blanking_ns": 0}), 256, 4, 0)
    for x in TOKENS
)

SMALL_CABLES = Case(small_panel(2, 4, 2, layout={"parallel": 2}), 4, 2, 6, latency=3)
CABLES = (
    Case(load_wall("colorlight-5a-75b-v8"), 384, 3, 25, latency=5),
    Case(reference_wall(layout={"parallel": 3}, timing={"clock_mhz": 100}), 512, 4, 12, latency=9),
)

_SLOW_CLOCK = {"timing": {"clock_mhz": 0.012}, "camera": {"shutter": "1/300", "min_lit": 0.2}}
SMALL_SEARCHED = Case(small_panel(3, 4, 4, **_SLOW_CLOCK), 3, 2, 1, latency=4)
_EVERYTHING = reference_wall(
    panel={"driver": "fm6126a", "row_addressing": "abc-step"},
    layout={"parallel": 2},
    camera={"shutter": "1/1000", "min_lit": 0.65},
    timing={"pulse_loss_ns": 21, "blanking_ns": 500},
)
SEARCHED = (
    Case(load_wall("icebreaker-camera"), 586, 6, 17),
    Case(_EVERYTHING, 513, 6, 24, latency=3),
)
