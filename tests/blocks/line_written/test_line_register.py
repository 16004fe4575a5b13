from hypothesis import given
from hypothesis import strategies as st

from ledwall_hdl.blocks import LineRegister
from tests.support.helpers import cycles


@given(st.integers(1, 9), st.data())
def test_a_line_shifts_out_top_bit_first_while_the_next_is_collected(depth, data):
    codes = data.draw(st.lists(st.integers(0, 2**depth - 1), min_size=1, max_size=9))
    inputs = [{"collect": 1, "code": code} for code in codes]
    inputs += [{"collect": 0, "copy": 1, "line_sync": 1, "advance": 1}]
    inputs += [{"collect": 1, "code": 0, "copy": 0}] * depth  # a line sync alone copies nothing
    columns = cycles(LineRegister(len(codes), depth), inputs, "columns")[-depth:]
    received = [int("".join(str(bits >> x & 1) for bits in columns), 2) for x in range(len(codes))]
    assert received == codes
