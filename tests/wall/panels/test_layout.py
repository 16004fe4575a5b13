"""Layouts against the formulas of rpi-rgb-led-matrix and ESP32-HUB75-MatrixPanel-DMA."""

import numpy as np
import pytest

from ledwall_hdl.wall import plan_wall
from tests.support.helpers import small_panel

W, H = 5, 4  # of a panel


def assert_places(formula, size, **layout):
    """`formula(x, y)` is the place on the unfolded chains, with 0 at their far end."""
    wall = small_panel(W, H, layout=layout)
    assert (wall.width, wall.height) == size
    places = plan_wall(wall).shift_map()
    y, x = np.indices(size[::-1])
    assert np.array_equal(formula(x, y), (places.column, places.lane * H // 2 + places.row))


@pytest.mark.parametrize(
    ("layout", "size", "formula"),
    [
        ({}, (15, 8), lambda x, y: (x, y)),
        ({"rotation": 90}, (8, 15), lambda x, y: (14 - y, x)),
        ({"rotation": 180}, (15, 8), lambda x, y: (14 - x, 7 - y)),
        ({"rotation": 270}, (8, 15), lambda x, y: (y, 7 - x)),
        ({"mirror": "horizontal"}, (15, 8), lambda x, y: (14 - x, y)),
        ({"mirror": "vertical"}, (15, 8), lambda x, y: (x, 7 - y)),
        ({"mirror": "horizontal", "rotation": 90}, (8, 15), lambda x, y: (14 - y, 7 - x)),
        ({"side_by_side": True}, (30, 4), lambda x, y: (x % 15, y + x // 15 * 4)),
    ],
)
def test_rotation_and_mirror(layout, size, formula):
    assert_places(formula, size, chain=3, parallel=2, **layout)


def test_u_folds_each_chain_once():
    def formula(x, y):
        cable, y = np.divmod(y, 8)
        return np.where(y < 4, x + 10, 9 - x), 4 * cable + np.where(y < 4, y, 7 - y)

    assert_places(formula, (10, 16), chain=4, parallel=2, arrangement="u")


@pytest.mark.parametrize("rows", [2, 3])
@pytest.mark.parametrize("arrangement", ["serpentine", "zigzag"])
@pytest.mark.parametrize("entry", ["top-right", "top-left", "bottom-right", "bottom-left"])
def test_rows_of_panels(entry, arrangement, rows):
    def formula(x, y):
        k = y // H if "top" in entry else rows - 1 - y // H
        turned = (k % 2 == ("right" in entry)) & (arrangement == "serpentine")
        upright = (rows - 1 - k) * 10 + x, y % H
        return np.where(turned, ((rows - k) * 10 - 1 - x, H - 1 - y % H), upright)

    layout = {"chain": 2 * rows, "rows": rows, "arrangement": arrangement, "entry": entry}
    assert_places(formula, (10, H * rows), **layout)


def test_columns_of_panels_fed_at_the_bottom():
    layout = {"arrangement": "zigzag", "rows": 3, "entry": "bottom-right", "side_by_side": True}

    def formula(x, y):
        return y // H * W + x % W, x // W * H + y % H

    assert_places(formula, (10, 12), chain=3, parallel=2, **layout)


def test_a_chain_repeats_a_multiplexed_panel_with_the_furthest_first():
    wall = small_panel(32, 16, panel={"multiplexing": 1}, layout={"chain": 3})
    assert plan_wall(wall).shift_map().column[0, ::32].tolist() == [32, 96, 160]
