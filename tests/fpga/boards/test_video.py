"""The iCEBreaker at 12 Mbaud."""

import pytest

from tests.support.serial_video import frames_of_video
from tests.support.tools import needs_verilator


@pytest.mark.bench
@needs_verilator
def test_the_netlist_shows_every_frame_of_97_a_second(tmp_path):
    shown, rate = frames_of_video("icebreaker-video", 3, tmp_path)
    assert shown == [0, 1, 2]
    assert rate > 97
