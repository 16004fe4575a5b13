import numpy as np
import pytest

from ledwall_hdl.light.banding import banding
from ledwall_hdl.light.timetable import segment_timetable
from ledwall_hdl.wall import plan_wall
from tests.support import peer
from tests.support.camera import recorded_unevenness

LEVELS = np.arange(256) // 32


@pytest.mark.parametrize("exposure", [1, 5, 24, 31, 100])
@pytest.mark.parametrize("compare", [False, True], ids=["planes", "addition"])
def test_banding_is_the_mean_unevenness_of_codes_32_to_255(exposure, compare):
    segments = [(x, 1) for x in range(7)] if compare else [(2, 2), (0, 1), (2, 2), (1, 2)]
    selects = np.array([x for x, slots in segments for _ in range(3 * slots)])
    on = LEVELS[32:, None] > selects if compare else LEVELS[32:, None] >> selects & 1
    due = recorded_unevenness(np.pad(on, ((0, 0), (0, 3))), exposure).mean()
    found = banding(segment_timetable(segments, 8, 3, compare=compare), LEVELS, [exposure])
    assert found[0] == pytest.approx(due, rel=1e-3, abs=1e-6)


def test_codes_that_give_no_light_are_left_out():
    timetable = segment_timetable([(0, 1)], 2, 10)
    assert banding(timetable, LEVELS // 7, [10]) == pytest.approx(3**-0.5)
    assert banding(timetable, 0 * LEVELS, [10]) == 0


@pytest.mark.parametrize(
    ("subframes", "chain", "shutter", "at_the_pins"),
    [(1, 1, 1000, 2.19), (1, 1, 250, 0.69), (16, 1, 1000, 0.46), (16, 4, 1000, 1.01)],
)
def test_split_planes_band_as_the_first_release_did(subframes, chain, shutter, at_the_pins):
    plan = plan_wall(peer.reference_wall(subframes, layout={"chain": chain}))
    assert plan.banding(1 / shutter) == [pytest.approx(at_the_pins, abs=0.01)]
