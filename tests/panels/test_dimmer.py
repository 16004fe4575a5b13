import numpy as np

from ledwall_hdl.panels.dimmer import Dimmer
from tests.support.helpers import cycles

SPANS = 8


def test_planes_scale_together_at_every_brightness():
    inputs = [
        {"brightness": brightness, "span": span, "last": span == SPANS - 1, "start": cycle == 0}
        for brightness in range(256)
        for _refresh in range(16)
        for span in range(SPANS)
        for cycle in range(4)
    ]
    units = np.reshape(cycles(Dimmer(3, SPANS - 1), inputs, "units")[3::4], (256, 16, SPANS))
    weights = 2 ** np.arange(SPANS)
    total = units.sum(axis=1)
    assert (total == 16 * weights * np.arange(256)[:, None] // 255).all()
    assert (units[255] == weights).all()
    assert (np.ptp(units, axis=1) <= 1).all()
    assert (total[:, 1:] >= total.cumsum(axis=1)[:, :-1]).all()  # light never falls with level
    # At an eighth, the lowest plane's two pulses lie half of the 16 refreshes apart.
    assert np.diff(np.flatnonzero(units[32, :, 0])).tolist() == [8]
