"""The wall on which the core is compared with no2hub75, and that core's figures.

no2hub75 at f9ba2eb, measured at its pins: 64x64, 1/32 scan, 12 bits, shortest pulse one shift
clock, 5 clocks between planes. Times are in shift clocks.
"""

from tests.support.helpers import make_wall

REFRESH = 143_653
LIT = 0.912
GAP = 139_175
LOGIC_CELLS = 560
FMAX_MHZ = 63

# Four panels with much that costs logic.
EXTRAS = {
    "panel": {"driver": "fm6126a", "row_addressing": "abc-step"},
    "layout": {"chain": 4, "arrangement": "u"},
    "power": {"budget_a": 2},
}


def reference_wall(subframes=16, **changes):
    tables = {
        "panel": {"width": 64, "height": 64},
        "picture": {"depth": 12, "curve": "srgb", "subframes": subframes},
        "timing": {"clock_mhz": 48, "shift_mhz": 24, "min_pulse_ns": 40, "blanking_ns": 120},
    }
    return make_wall(**{x: tables.get(x, {}) | changes.get(x, {}) for x in tables | changes})
