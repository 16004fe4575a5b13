"""Walls that people have built, by where each pixel is shifted out."""

import numpy as np
import pytest
from hypothesis import given

from ledwall_hdl import LedwallError
from ledwall_hdl.wall import parse_wall, plan_wall
from tests.support.helpers import make_wall, small_panel
from tests.support.panels import outputs_of, walls


def test_a_quarter_turn_puts_the_panels_own_top_left_at_the_top_right():
    found = outputs_of(small_panel(6, 4, place=[{"rotation": 90}]))
    assert found.shape[:2] == (6, 4)
    assert found[0, -1].tolist() == [0, 0, 0, 0]
    assert found[-1, -1].tolist() == [0, 0, 5, 0]


def test_cables_that_run_outwards_from_the_middle():
    found = outputs_of(small_panel(32, 16, place=[{}, {"cable": 2, "x": 32, "rotation": 180}]))
    assert found[0, [0, 31, 32, 63]].tolist() == [
        [0, 0, 0, 0], [0, 0, 31, 0], [1, 0, 31, 15], [1, 0, 0, 15],
    ]  # fmt: skip


def test_a_cubes_net_has_holes():
    corners = [(32, 0), (64, 32), (32, 32), (0, 32), (32, 64)]
    found = outputs_of(small_panel(32, 32, place=[{"x": x, "y": y} for x, y in corners]))
    assert found[::32, ::32, 1].tolist() == [[-1, 0, -1], [3, 2, 1], [-1, 4, -1]]
    assert found[95, 63].tolist() == [0, 4, 31, 31]


def test_the_picture_is_the_box_round_all_panels_wherever_that_is():
    wall = small_panel(
        4, 2, place=[{"x": -3, "y": 7}, {"x": 9, "y": 99, "unused": True}, {"x": 1, "y": 8}]
    )
    assert (wall.width, wall.height) == (8, 3)
    assert outputs_of(wall)[[0, 2], [0, 7], 1].tolist() == [0, 2]


def test_a_chain_of_type_16_is_swapped_as_in_rpi_rgb_led_matrix_until_it_is_cured():
    panel = {"width": 40, "height": 20, "multiplexing": 16}
    swapped = outputs_of(make_wall(panel=panel, layout={"chain": 2}))
    cured = outputs_of(
        make_wall(panel=panel | {"upside_down": False}, layout={"chain": 2, "entry": "top-left"})
    )
    assert cured[[0, 19], [0, 79]].tolist() == [[0, 0, 79, 9], [0, 1, 7, 0]]
    assert np.array_equal(np.roll(swapped, 40, axis=1), cured)


@given(walls())
def test_a_layout_is_a_shorthand_for_its_places(wall):
    places = tuple(wall.layout.places(wall.panel.width, wall.panel.height))
    placed = wall.model_copy(update={"place": places, "layout": type(wall.layout)()})
    assert np.array_equal(outputs_of(placed), outputs_of(wall))
    assert plan_wall(placed).refresh_hz == plan_wall(wall).refresh_hz


@pytest.mark.parametrize(
    "second", [{"x": 7, "y": 3}, {"cable": 2}, {"x": -3, "y": -7, "rotation": 90}]
)
def test_panels_that_overlap_are_named(second):
    with pytest.raises(LedwallError, match=r"numbers 1 and 3 overlap.*x 0 to 7, y 0 to 3"):
        small_panel(8, 4, place=[{}, {"x": 50}, second])


def test_keys_of_a_place_may_be_in_any_case():
    wall = parse_wall('panel = {width = 4, height = 2}\n[[PLACE]]\nColor-Order = "GBR"')
    assert wall.place[0].color_order == "gbr"
