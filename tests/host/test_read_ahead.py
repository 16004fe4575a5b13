import threading
from itertools import count, islice

import numpy as np
import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.host.frames import Frame
from ledwall_hdl.host.read_ahead import AHEAD_FRAMES, read_ahead


def endless(fitted):
    for number in count():
        yield Frame(number, number, number + 1, lambda n=number: fitted.append(n) or np.array(n))


def test_frames_come_in_order_fitted_ahead_but_not_without_end():
    fitted, threads = [], threading.active_count()
    frames = read_ahead(endless(fitted))
    first = next(frames)
    assert 10 in fitted
    assert [x.picture() for x in (first, *islice(frames, 99))] == list(range(100))
    frames.close()
    assert max(fitted) <= 100 + AHEAD_FRAMES
    assert threading.active_count() <= threads


def test_an_error_comes_after_the_frames_before_it():
    def broken():
        yield from islice(endless([]), 3)
        raise LedwallError("damaged")

    frames = read_ahead(broken())
    assert [x.number for x in islice(frames, 3)] == [0, 1, 2]
    with pytest.raises(LedwallError, match="damaged"):
        next(frames)
