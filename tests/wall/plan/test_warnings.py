import re

import pytest

from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.file import ready_walls
from ledwall_hdl.wall.plan.figures import plan_figures
from tests.support.helpers import small_panel
from tests.support.self_pwm import PROTOCOLS

GENTLE = {"clock_mhz": 48, "shift_mhz": 12}


def figures(*size, **tables):
    return plan_figures(plan_wall(small_panel(*size, **tables)))


@pytest.mark.parametrize("name", ready_walls())
def test_ready_files_fit_their_boards_and_every_common_chip(name):
    wall = load_wall(name)
    drivers = ["fm6126a", "fm6124", *["icn2037"] * (not wall.modules)]
    if is_large := name.endswith("-large"):  # no FM6126A is quick enough for 60 Hz on such a chain
        drivers.remove("fm6126a")
    if wall.tuning:
        drivers = [x for x, (white, _) in PROTOCOLS.items() if white.bit_length() >= 13]
    for driver in drivers if wall.panel else [None]:
        panel = wall.panel and wall.panel.model_copy(update={"driver": driver})
        found = plan_figures(plan_wall(wall.model_copy(update={"panel": panel})))
        assert (found["fits_board"], found["warnings"]) == (True, [])
    assert wall.matrix or wall.tuning or (wall.panel.chip.kind == "fm6126a") != is_large


@pytest.mark.parametrize(
    ("panel", "timing", "words"),
    [
        ({}, {}, "24 MHz.*up to 20"),
        ({"driver": "FM6126A"}, {"clock_mhz": 39, "shift_mhz": 19.5}, "FM6126A.*up to 15"),
        ({}, {"clock_mhz": 50, "shift_mhz": 16.7}, "high for 20 ns"),
        ({"driver": "ICN2037BP"}, GENTLE, "41.7 ns.*need 60"),
        ({"row_addressing": "ICND2018"}, GENTLE, "row clock.*need 500"),
    ],
)
def test_a_file_that_is_bolder_than_its_chips_is_told_a_cure_that_works(panel, timing, words):
    (warning,) = figures(panel=panel, timing=timing)["warnings"]
    assert re.search(words, warning)
    key, value = re.search(r"\[timing\] (\w+) to ([\d.]*\d)", warning).groups()
    assert figures(panel=panel, timing=timing | {key: float(value)})["warnings"] == []


def test_a_chain_of_upside_down_panels_is_told_its_cure():
    panel, layout = {"multiplexing": 16}, {"chain": 2}
    assert "swapped" in figures(40, 20, panel=panel, layout=layout, timing=GENTLE)["warnings"][0]


def test_every_reason_why_a_wall_does_not_fit_the_board_that_it_names():
    tables = {"layout": {"parallel": 2, "chain": 4}, "timing": GENTLE | {"clock_mhz": 40}}
    found = figures(64, 64, board={"name": "icebreaker"}, **tables)
    assert found["fits_board"] is False
    assert re.search("one cable.*memory holds.*cannot make 40 MHz", " ".join(found["warnings"]))
    found = figures(64, 64, **tables)
    assert (found["fits_board"], found["warnings"]) == (None, [])
