"""The panel model, on waveforms drawn by hand: one character is 20 ns."""

from dataclasses import replace

import numpy as np
import pytest

from ledwall_hdl.simulation.models.breach import ProtocolBreach
from tests.support.waveforms import direct_panels, drawn_trace

PANEL = direct_panels(2, 2)
# Two bits are shifted: R1 with the first and B2 with the second. Row 1 is lit for three clocks.
GOOD = {
    "clk":  "0101000000000",
    "lat":  "0000100000000",
    "oe_n": "1111111000111",
    "addr": "0000111111111",
    "rgb":  [1, 1, 32] + [32] * 10,
}  # fmt: skip


def light(panel=PANEL, **changes):
    widths = {"clk": 1, "lat": 1, "oe_n": 1, "addr": 5, "rgb": 6}
    waves = {**GOOD, **changes}
    trace = drawn_trace({f"hub75_{name}": (widths[name], waves[name]) for name in widths})
    return panel.light(trace).time_on(0, 13)


def test_first_bit_lands_on_the_left_and_group_2_in_the_lower_half():
    on = light()
    assert np.argwhere(on).tolist() == [[1, 0, 0], [3, 1, 2]]
    assert on.max() == 3


def test_a_surplus_clock_moves_the_picture_left():
    on = light(clk="0101010000000", lat="0000001000000", oe_n="1111111100111")
    assert np.argwhere(on).tolist() == [[3, 0, 2], [3, 1, 2]]


def test_bits_shifted_after_the_latch_do_not_show():
    assert (light(clk="0101000101010") == light()).all()


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"rgb": [0] + [1] * 12}, "data moves on a rising CLK"),
        ({"lat": "0001100000000"}, "LAT moves on a rising CLK"),
        ({"lat": "0000100010000"}, "LAT moves while"),
        ({"lat": "0000111000000"}, "LAT moves while"),
        ({"lat": "0000111111110"}, "LAT is high while"),
        ({"addr": "0000111100000"}, "row changes while"),
        ({"addr": "0000111111000"}, "row changes while"),
        ({"addr": "0000011111111"}, "within 60 ns"),
        ({"addr": "0000222222222"}, "does not exist"),
        ({"oe_n": "1111111011111"}, "under 40 ns"),
        ({"clk": "0100000000000"}, "before a whole line"),
        ({"lat": "0" * 13}, "before a whole line"),
        ({"oe_n": "0011111000111"}, "before a whole line"),
    ],
)
def test_each_breach_of_protocol_raises(change, words):
    with pytest.raises(ProtocolBreach, match=words):
        light(**change)


def test_clock_and_latch_have_their_datasheet_widths():
    fast = replace(PANEL, clock_ns=15, blanking_ns=0)
    with pytest.raises(ProtocolBreach, match="CLK is too fast"):
        light(fast)
    with pytest.raises(ProtocolBreach, match="LAT is too short"):
        light(fast, clk="0" * 13)
