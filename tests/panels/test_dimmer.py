import numpy as np
import pytest

from ledwall_hdl.panels.dimmer import Dimmer
from ledwall_hdl.simulation.engines.harness import Harness, Stimulus
from tests.support.helpers import run_long

WHOLE_PLANES = [(0, 1 << plane) for plane in range(8)]
ONE_PLANE_IN_PIECES = [(0, 341), (341, 1), (342, 1706), (2048, 2048)]


def dimmed(pulses, clocks):
    """The ticks of each [brightness, refresh, pulse], as soon as they are due."""
    brightness, _, pulse = (x.ravel().tolist() for x in np.indices((256, 16, len(pulses))))
    starts = (clocks + 1) * np.arange(len(pulse))
    drives = []
    for clock, level, number in zip(starts.tolist(), brightness, pulse, strict=True):
        drives += [(clock, "brightness", level), (clock, "pulse", number), (clock, "start", 1)]
        drives += [(clock, "last", number == len(pulses) - 1), (clock + 1, "start", 0)]
    stimulus = Stimulus(int(starts[-1]) + clocks + 1, (), drives)
    trace = run_long(Harness(Dimmer(pulses, clocks, places=24), 1e6), stimulus).trace
    return trace.sample("ticks", starts + clocks).reshape(256, 16, len(pulses))


def test_planes_scale_together_at_every_brightness():
    ticks, weights = dimmed(WHOLE_PLANES, clocks=3), 2 ** np.arange(8)
    total = ticks.sum(axis=1)
    assert (total == 16 * weights * np.arange(256)[:, None] // 255).all()
    assert (ticks[255] == weights).all()
    assert (np.ptp(ticks, axis=1) <= 1).all()
    assert (total[:, 1:] >= total.cumsum(axis=1)[:, :-1]).all()  # light never falls with level
    # At an eighth, the lowest plane's two pulses lie half of the 16 refreshes apart.
    assert np.diff(np.flatnonzero(ticks[32, :, 0])).tolist() == [8]


@pytest.mark.parametrize("clocks", [2, 25])
def test_the_pieces_of_a_plane_are_rounded_as_one(clocks):
    ticks, lengths = dimmed(ONE_PLANE_IN_PIECES, clocks), np.array(ONE_PLANE_IN_PIECES)[:, 1]
    assert (ticks.sum(axis=(1, 2)) == 16 * 4096 * np.arange(256) // 255).all()
    assert (np.abs(ticks - np.arange(256)[:, None, None] / 255 * lengths) < 1).all()
    assert (ticks[255] == lengths).all()
