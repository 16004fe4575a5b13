from hypothesis import given
from hypothesis import strategies as st

from ledwall_hdl.blocks import RowScanner
from tests.support.helpers import cycles


@given(st.integers(1, 11))
def test_line_sync_walks_the_rows_and_wraps(height):
    rows = cycles(RowScanner(height), [{"line_sync": 1}] * (2 * height), "rows")
    assert rows == 2 * [1 << y for y in range(height)]


def test_frame_sync_wins_and_enable_hides_the_row():
    inputs = [{"line_sync": 1}, {}, {"frame_sync": 1}, {"frame_sync": 0}, {"enable": 0}]
    inputs += [{"enable": 1, "line_sync": 0}, {}]
    assert cycles(RowScanner(5), inputs, "rows") == [1, 2, 4, 1, 0, 4, 4]
