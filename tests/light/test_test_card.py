import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledwall_hdl.light import draw_test_card

SIZES = [(64, 64), (64, 32), (32, 16), (16, 8), (256, 64), (80, 40)]


@pytest.mark.parametrize("size", SIZES)
def test_all_four_edges_are_white(size):
    card = draw_test_card(*size)
    assert (card[[0, -1]] == 255).all()
    assert (card[:, [0, -1]] == 255).all()


@pytest.mark.parametrize("size", SIZES)
def test_no_turn_mirror_or_colour_swap_looks_the_same(size):
    card = draw_test_card(*size)
    swaps = [card[..., order] for order in ([1, 0, 2], [2, 1, 0], [0, 2, 1], [1, 2, 0])]
    for other in (card[::-1], card[:, ::-1], card[::-1, ::-1], card.swapaxes(0, 1), *swaps):
        assert not np.array_equal(card, other)


@pytest.mark.parametrize("size", SIZES)
def test_red_green_and_blue_run_left_to_right_at_the_top(size):
    top = draw_test_card(*size)[: size[1] // 3]
    x = [np.nonzero((top == color).all(axis=2))[1].mean() for color in 255 * np.eye(3)]
    assert x == sorted(x)


def test_the_smallest_common_panel_has_letters():
    card = draw_test_card(32, 16)[2:7]
    shapes = []
    for color in 255 * np.eye(3):
        lit = (card == color).all(axis=2)
        shapes.append(["".join(".#"[int(x)] for x in line) for line in lit[:, lit.any(axis=0)]])
    assert [shape[3] for shape in shapes] == ["#.#.", "#..#", "#..#"]
    assert shapes[1] != shapes[2]


def test_grey_ramps_cover_all_codes_and_the_darkest_quarter():
    lines = draw_test_card(64, 64)[:, 2:-2].astype(int)
    ramps = [x for x in lines if (x == x[:, :1]).all() and (np.diff(x[:, 0]) > 0).all()]
    assert {(x[0, 0], x[-1, 0]) for x in ramps} == {(0, 255), (0, 63)}


@given(st.integers(1, 70), st.integers(1, 70))
def test_any_size_has_light(width, height):
    card = draw_test_card(width, height)
    assert card.shape == (height, width, 3)
    assert card.any()
