from hypothesis import given
from hypothesis import strategies as st

from ledwall_hdl.blocks import FieldScanner
from tests.support.helpers import cycles


@given(st.integers(2, 9), st.integers(0, 9))
def test_even_rows_then_odd_rows_after_a_frame_sync_at_any_time(height, lines_before):
    inputs = [{"line_sync": 1}] * lines_before + [{"line_sync": 1, "frame_sync": 1}]
    rows = cycles(FieldScanner(height), inputs + [{"frame_sync": 0}] * 2 * height, "rows")
    assert rows[len(inputs) :] == 2 * [1 << y for y in (*range(0, height, 2), *range(1, height, 2))]
