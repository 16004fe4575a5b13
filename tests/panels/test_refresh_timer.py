import numpy as np

from ledwall_hdl.panels.refresh_timer import RefreshTimer
from tests.support.helpers import cycles


def begins(syncs, busy=lambda clock: False):
    """The clocks at which a timer of 20 lets a refresh begin, each of which ends at once."""
    inputs = [
        {"sync": clock in syncs, "delay": 10, "ends": clock % 2, "ready": not busy(clock)}
        for clock in range(100)
    ]
    waiting = cycles(RefreshTimer(20), inputs, "waiting")
    return np.flatnonzero(np.diff(waiting) == -1).tolist()


def test_a_signal_moves_the_refreshes_and_the_timer_then_runs_on():
    assert begins({0}) == [12, 32, 52, 72, 92]
    assert begins({0, 46}) == [12, 32, 58, 78, 98]


def test_a_refresh_that_is_not_ready_waits_for_the_next_moment():
    assert begins({0}, busy=lambda clock: 20 < clock < 40) == [12, 52, 72, 92]


def test_signals_that_come_too_often_do_not_stop_the_refreshes():
    assert len(begins(range(0, 100, 4))) >= 5
