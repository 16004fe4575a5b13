import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from ledwall_hdl.light import curve_levels
from ledwall_hdl.light.curves import nearest_codes

curves = st.sampled_from(["linear", "srgb", "cie1931", "weber", 0.5, 2.2, 2.8])


@pytest.mark.parametrize(
    ("curve", "depth", "distinct"),
    [
        *[("srgb", *case) for case in [(8, 183), (10, 238), (11, 250), (12, 256)]],
        *[("cie1931", *case) for case in [(8, 174), (10, 236), (11, 254), (12, 256)]],
        ("linear", 8, 256),
    ],
)
def test_levels_that_stay_distinct(curve, depth, distinct):
    assert len(set(curve_levels(curve, depth))) == distinct


@pytest.mark.parametrize(
    ("curve", "code", "light"),
    [
        ("srgb", 128, 0.21586),
        ("srgb", 10, 0.003035),
        ("cie1931", 102, 0.11251),
        (2.2, 51, 0.028991),
    ],
)
def test_known_points(curve, code, light):
    assert curve_levels(curve, 16)[code] / 65535 == pytest.approx(light, abs=2e-5)


def test_weber_steps_are_one_ratio_that_the_eye_just_tells_apart():
    levels = curve_levels("weber", 16)[1:]
    assert levels[1:] / levels[:-1] == pytest.approx(1.0183, abs=0.0015)
    assert levels[-1] / levels[0] == pytest.approx(100, rel=0.001)


@given(curves, st.integers(1, 16))
def test_curves_rise_from_black_to_full(curve, depth):
    levels = curve_levels(curve, depth)
    assert (levels[0], levels[-1]) == (0, 2**depth - 1)
    assert (np.diff(levels) >= 0).all()


@given(curves, st.integers(1, 16))
def test_a_level_passes_back_to_a_code_that_gives_it(curve, depth):
    levels = curve_levels(curve, depth)
    assert (levels[nearest_codes(levels, curve, depth)] == levels).all()


def test_unknown_curve_is_named():
    with pytest.raises(ValueError, match="'log'"):
        curve_levels("log", 8)
