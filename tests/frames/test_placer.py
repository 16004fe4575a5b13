import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ledwall_hdl.frames.placer import PlaceTable
from tests.support.helpers import cycles


@given(st.integers(1, 7), st.integers(1, 7), st.sampled_from([1, 2, 300]), st.integers(0, 99))
def test_any_table_is_looked_up_and_waits_while_not_enabled(width, height, limit, seed):
    random = np.random.default_rng(seed)
    table = random.integers(0, limit, (height, width))
    inputs = [
        {"x": random.integers(width).item(), "y": random.integers(height).item(), "enable": enable}
        for enable in random.integers(2, size=60).tolist()
    ]
    values = cycles(PlaceTable(table), inputs, "value")
    moved = [(x, value) for x, value in zip(inputs, values, strict=True) if x["enable"]]
    assert [value for _, value in moved[3:]] == [table[x["y"], x["x"]] for x, _ in moved[:-3]]
