"""Walls whose frames are in SDRAM."""

from hypothesis import assume
from hypothesis import strategies as st

from ledwall_hdl import LedwallError
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import small_panel
from tests.support.panels import DRIVERS

V7, V8 = "colorlight-5a-75b-v7", "colorlight-5a-75b-v8"
TIMING = {"clock_mhz": 80, "shift_mhz": 20}


def sdram_wall(width, height, depth, board=V8, **tables):
    tables = {"network": {}, **tables, "timing": TIMING | tables.get("timing", {})}
    return small_panel(width, height, depth, board={"name": board, "memory": "sdram"}, **tables)


@st.composite
def sdram_walls(draw):
    def one_of(*choices):
        return draw(st.sampled_from(choices))

    driver = one_of("plain", "fm6373", "icn2053", *DRIVERS)
    width, height = one_of(16, 32, 48, *[7, 37] * (driver == "plain")), one_of(8, 12, 16)
    cables, pitch, places = one_of(1, 2, 3, 5, 8, 11, 16), max(width, height) + 1, []
    for cell in draw(st.lists(st.integers(0, 8), min_size=1, max_size=6, unique=True)):
        place = {"x": cell % 3 * pitch + one_of(0, 1), "y": cell // 3 * pitch + one_of(0, 1)}
        place |= {"cable": one_of(1, cables) if places else cables}
        place |= {"rotation": one_of(0, 90, 180, 270)} | one_of({}, {"color_order": "gbr"})
        places.append(place | one_of({}, {"white_balance": [0.6, 1, 0.3]}))
    timing = {"clock_mhz": one_of(50, 80, 100), "shift_mhz": one_of(25, 12.5, 8)}
    wall = sdram_wall(
        width,
        height,
        one_of(1, 3, 4, 9),
        one_of("colorlight-5a-75e-v7", "colorlight-5a-75e-v8"),
        place=places,
        panel={"driver": driver, "row_addressing": one_of(0, 0, 3)},
        picture={"subframes": one_of(1, 16), "brightness": one_of(255, 255, 100)},
        power=one_of({}, {"budget_a": 0.3}),
        timing=timing,
    )
    try:
        plan_wall(wall)
    except LedwallError:
        assume(False)
    return wall
