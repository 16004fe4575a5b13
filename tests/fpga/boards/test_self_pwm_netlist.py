"""A self-PWM panel on the iCEBreaker's synthesised netlist, from serial bytes to light."""

import pytest

from tests.support.self_pwm import FEW_PASSES, pwm_wall
from tests.support.self_pwm_board import frames_on_the_board
from tests.support.tools import needs_verilator


@pytest.mark.long
@needs_verilator
def test_it_meets_timing_at_48_mhz_and_shows_black_the_card_and_a_serial_frame(tmp_path):
    wall = pwm_wall(32, 8, panel=FEW_PASSES, timing={"clock_mhz": 48})
    assert frames_on_the_board(wall, tmp_path) == ["black", "card", "sent"]
