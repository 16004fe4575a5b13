import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from PIL import Image

from ledwall_hdl import LedwallError
from ledwall_hdl.cli.sim import parse_shutter
from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.models.camera import expose, unevenness
from ledwall_hdl.simulation.models.light import Light
from tests.support import peer
from tests.support.camera import recorded_unevenness
from tests.support.helpers import make_wall
from tests.support.tools import needs_compiler


def test_each_sensor_line_opens_later_than_the_one_above():
    # At 240 Hz the readout takes 8 clocks. Both LEDs are on for the first 2 clocks in 5.
    light = Light((2, 1, 1), np.array([0, 1]), np.array([10, 10]), np.array([12, 12]))
    shares = expose(light, 10, 5, clock_hz=240, shutter=2 / 240, lines=4)
    assert shares[..., 0, 0].T.ravel().tolist() == [1, 0.5, 0, 0, 0.5, 1, 0.5, 0]


def test_an_exposure_of_whole_refreshes_is_the_preview(tmp_path):
    wall = make_wall(matrix={"width": 3, "height": 2, "pixel": "rgbr"}, picture={"depth": 4})
    simulate(wall, folder=tmp_path, shutter=3 * 15 * 2 / 48e6)
    camera, preview = (np.asarray(Image.open(tmp_path / x)) for x in ("camera.png", "preview.png"))
    assert np.abs(camera.astype(int) - preview).max() <= 1


@needs_compiler
@pytest.mark.parametrize(("subframes", "bars"), [(1, True), (32, False)])
def test_one_subframe_gives_black_bars_and_32_do_not(subframes, bars, tmp_path):
    grey = np.full((64, 64, 3), 200, np.uint8)
    simulate(peer.reference_wall(subframes), grey, tmp_path, shutter=1 / 1000)
    camera, preview = (np.asarray(Image.open(tmp_path / x)) for x in ("camera.png", "preview.png"))
    pitch = len(camera) // 66
    lines = camera.max(axis=(1, 2))[pitch + pitch // 2 : -pitch : pitch] / preview.max()
    assert np.mean(lines < 0.4) > 0.7 if bars else lines.min() > 0.8


@given(st.integers(0, 99), st.integers(1, 90))
def test_unevenness_is_the_deviation_over_every_start_of_the_exposure(seed, exposure):
    on = np.random.default_rng(seed).random((5, 40)) < 0.4
    led, clock = np.nonzero(np.tile(on, 2))
    leds = np.array([0, 3, 4])
    found = unevenness(Light((1, 5, 1), led, clock, clock + 1), leds, 7, 40, [exposure])
    assert found[0] == pytest.approx(recorded_unevenness(on[leds], exposure), rel=1e-3, abs=1e-9)


@pytest.mark.parametrize("text", ["1/1000", "0.001", " 1e-3", "1/1000s"])
def test_shutter_times(text):
    assert parse_shutter(text) == 0.001


@pytest.mark.parametrize("text", ["", "fast", "1/0", "1000", "-1/50", "nan", "1e999999999"])
def test_other_text_is_refused(text):
    with pytest.raises(LedwallError, match="such as 1/1000"):
        parse_shutter(text)
