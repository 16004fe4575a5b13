import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from ledwall_hdl.blocks import GradationTimer
from tests.support.helpers import cycles


@given(st.integers(1, 7), st.integers(1, 3))
def test_intervals_halve_and_then_the_timer_waits(depth, slot_clocks):
    line = (2**depth - 1) * slot_clocks
    inputs = [{"line_sync": n in (0, line), "tick": n % slot_clocks == 0} for n in range(4 * line)]
    pulses = np.flatnonzero(cycles(GradationTimer(depth), inputs, "advance"))
    halving = [2**bit * slot_clocks for bit in reversed(range(depth))]
    assert np.diff(pulses, prepend=0).tolist() == 2 * halving
