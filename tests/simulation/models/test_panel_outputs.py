"""Chips that lose light, on waveforms drawn by hand: one character is 20 ns."""

import numpy as np
import pytest

from tests.support.waveforms import direct_panels, drawn_trace


def real_light(dark, lit, loss_ns):
    """Row 0 is lit with no data. Then row 1 shows one red LED, `dark` clocks after the change."""
    before = {
        "clk": "010100000101" + "0",
        "lat": "000010000000" + "0",
        "oe_n": "111111001111" + "1",
    }
    after = "1" * dark + "0" * lit + "1"
    waves = {
        "hub75_clk": (1, before["clk"] + "0" * len(after)),
        "hub75_lat": (1, before["lat"] + "1" + "0" * (len(after) - 1)),
        "hub75_oe_n": (1, before["oe_n"] + after),
        "hub75_addr": (5, "0" * 13 + "1" * len(after)),
        "hub75_rgb": (6, "00000000110" + "0" * (len(after) + 2)),
    }
    real = direct_panels(2, 2).outputs(drawn_trace(waves)).real_light(0, 999, loss_ns)
    assert np.count_nonzero(real.own[0]) + np.count_nonzero(real.ghost[1:]) == 0
    return 20 * real.own[1, 0, 0], 20 * real.ghost[0, 0, 0]


@pytest.mark.parametrize(
    ("dark", "lit", "loss_ns", "own_ns", "ghost_ns"),
    [
        (25, 2, 0, 40, 0),
        (25, 2, 21, 19, 0),
        (25, 2, 50, 0, 0),
        (5, 5, 0, 50, 50),  # both rows are fully on, and share the current
        (5, 5, 20, 40, 40),
        (5, 50, 0, 850, 150),  # half of 200 ns, and a quarter of the 200 of the fall
        (20, 50, 0, 987.5, 12.5),
    ],
)
def test_a_pulse_loses_its_start_and_shares_with_the_row_before(
    dark, lit, loss_ns, own_ns, ghost_ns
):
    assert real_light(dark, lit, loss_ns) == pytest.approx((own_ns, ghost_ns))
