"""The models of outside cells, on wires that are drawn by hand at 10 ns a clock."""

import numpy as np
import pytest

from ledwall_hdl.simulation.models.breach import ProtocolBreach
from ledwall_hdl.simulation.models.cells.chains import latch_light, shift_latch_light
from ledwall_hdl.simulation.models.cells.codes import (
    countdown_light,
    gated_light,
    recirculating_light,
)
from ledwall_hdl.simulation.models.cells.wires import Wires
from tests.support.waveforms import drawn_trace

# Each is a model of two LEDs or one, its wires, and the clocks for which each LED is then on.
CASES = {
    "shift-latch": (
        lambda wires: shift_latch_light(wires, (1, 2, 1), 1, 2),
        {
            "data":  "111100000000000000000",
            "shift": "001100110000000000000",
            "latch": "000000000011000000000",
            "oe_n":  "111111111111000110000",
        },
        [7, 0],
    ),
    "latch": (
        lambda wires: latch_light(wires, (1, 1, 1), 1),
        {
            "data":      "111100000000000000000000",
            "shift":     "001100000000000000000000",
            "latch":     "000000110000000000000000",
            "row_data":  "000000000000001111111111",
            "row_clock": "000000000000110011000000",
            "oe_n":      "111111111111111111000000",
        },
        [6],
    ),
    "recirculating": (
        lambda wires: recirculating_light(wires, (1, 1, 1), 2),
        {
            "rows":    "111111110000000000000000",
            "columns": "111100000000000000000000",
            "advance": "001100110000011001100000",
            "oe_n":    "111111000000000000000000",
        },
        [7 + 7],
    ),
    "parallel-gated": (
        lambda wires: gated_light(wires, (1, 1, 1), 1),
        {
            "rows":     "00110000000",
            "columns":  "11110000000",
            "halftone": "00000111001",
            "oe_n":     "11100000000",
        },
        [4],
    ),
    "countdown": (
        lambda wires: countdown_light(wires, (1, 1, 1), 2),
        {
            "rows":     "111111111100000000000000",
            "columns":  "111100000000000000000000",
            "write":    "001100110000000000000000",
            "halftone": "000000000000011001100110",
            "oe_n":     "111111111100000000000000",
        },
        [7],
    ),
}  # fmt: skip


def time_on(case, **changed):
    model, waves, _ = CASES[case]
    clocks = len(waves["oe_n"])
    waves = {f"matrix_{x}": (1, wave.ljust(clocks, "0")) for x, wave in (waves | changed).items()}
    return model(Wires(drawn_trace(waves), 10)).time_on(0, clocks).ravel()


@pytest.mark.parametrize("case", CASES)
def test_light_follows_the_edges(case):
    assert np.array_equal(time_on(case), CASES[case][2])


@pytest.mark.parametrize(
    ("case", "changed", "words"),
    [
        ("shift-latch", {"data": "0111"}, "data must stand still for 20 ns before"),
        ("shift-latch", {"data": "11"}, "data must stand still"),
        ("shift-latch", {"shift": "00100011"}, "shift must stay high and low"),
        ("shift-latch", {"latch": "000000011"}, "shift must not rise for 20 ns"),
        ("shift-latch", {"latch": "00001111"}, "latch must be low as shift rises"),
        ("latch", {"latch": "00000000011"}, "latch must not rise for 55 ns before"),
        ("latch", {"latch": "000000110000000000011"}, "latch must not rise for 40 ns after"),
        ("latch", {"row_data": "000000000000000111"}, "row_data must stand still"),
        ("recirculating", {"rows": "111111"}, "rows must stand still"),
        ("parallel-gated", {"columns": "0111"}, "columns must stand still"),
        ("countdown", {"halftone": "000000000011"}, "halftone must not rise"),
        ("countdown", {"rows": "1111111"}, "write must not rise"),
    ],
)
def test_wires_that_real_chips_could_misread_are_refused(case, changed, words):
    with pytest.raises(ProtocolBreach, match=words):
        time_on(case, **changed)
