import numpy as np
import pytest

from ledwall_hdl.light import (
    logic_time_integral,
    passive_matrix_voltages,
    talbot_brightness,
    weber_fechner_levels,
)


def test_both_methods_give_level_5_the_same_integral_and_brightness():
    addition = [(1, 1)] * 5 + [(0, 1)] * 2
    sum_of_segments = [(1, 1), (0, 2), (1, 4)]
    assert logic_time_integral(addition) == logic_time_integral(sum_of_segments) == 5
    assert logic_time_integral([(2, 1.5), (3, 1)]) == 6
    assert talbot_brightness(5, 7, peak=1400) == 1000


def test_levels_in_a_contrast_of_100():
    assert weber_fechner_levels(100) == pytest.approx(232.6, abs=0.05)
    assert 1.015 ** weber_fechner_levels(100, 0.015) == pytest.approx(100)


@pytest.mark.parametrize("size", [2, 3, 16])
def test_passive_voltages_are_those_of_the_resistor_network(size):
    # Kirchhoff's law at every line, with row 0 at 5 V, column 0 at 0 V and the others floating.
    ones = np.ones((size, size))
    network = size * np.eye(2 * size) - np.block([[0 * ones, ones], [ones, 0 * ones]])
    network[[0, size]] = np.eye(2 * size)[[0, size]]
    lines = np.linalg.solve(network, 5 * np.eye(2 * size)[0])
    across = np.abs(lines[:size, None] - lines[size:])
    assert passive_matrix_voltages(size, 5) == pytest.approx((across[0, 1], across[1, 1]))


@pytest.mark.parametrize(
    ("law", "arguments"),
    [
        (logic_time_integral, [[(1, -2)]]),
        (talbot_brightness, [8, 7]),
        (talbot_brightness, [0, 0]),
        (weber_fechner_levels, [0.5]),
        (weber_fechner_levels, [100, 0]),
        (passive_matrix_voltages, [1]),
    ],
)
def test_nonsense_is_refused(law, arguments):
    with pytest.raises(ValueError, match="must"):
        law(*arguments)
