import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledwall_hdl.cells import RecirculatingCell
from tests.support.helpers import cycles


def line(depth, row, code):
    """One line period: intervals of 2^(depth-1) ... 1 cycles, each ended by `advance`."""
    return [
        {"row": row, "column": code >> bit & 1, "advance": slot == 2**bit - 1}
        for bit in reversed(range(depth))
        for slot in range(2**bit)
    ]


@given(st.integers(1, 8), st.data())
def test_row_shows_old_code_while_written(depth, data):
    old, new, other = (data.draw(st.integers(0, 2**depth - 1)) for _ in range(3))
    lines = [(1, old), (0, other), (1, new), (0, other), (0, other)]
    led = cycles(RecirculatingCell(depth), [x for args in lines for x in line(depth, *args)], "led")
    slots = 2**depth - 1
    assert [sum(led[n * slots : (n + 1) * slots]) for n in range(5)] == [0, old, old, new, new]


@pytest.mark.parametrize("depth", [0, -1, 2.5])
def test_bad_depth_is_named(depth):
    with pytest.raises(ValueError, match=f"depth .* not {depth}"):
        RecirculatingCell(depth)
