"""`simulate` on whole screens."""

import numpy as np
import pytest
from PIL import Image

from ledwall_hdl.simulation import simulate
from tests.support.helpers import make_wall, noise, small_panel
from tests.support.tools import needs_compiler

TINY = {"mode": "12x8", "total": "60x11", "pixel_mhz": 25}


@needs_compiler
def test_noise_comes_back_exactly_from_both_real_modes_across_all_seams(tmp_path):
    for mode in ("1024x768", "1280x720"):
        video, modules = (
            {"mode": mode, "left": 1000, "top": 712},
            {"columns": 3, "rows": 2, "links": 2},
        )
        wall = small_panel(8, 4, 8, modules=modules, video=video)
        result = simulate(wall, noise(wall), tmp_path, shutter=1 / 30)
        assert result.faults == []
        assert (result.measured == noise(wall)).all()
    camera, preview = (np.asarray(Image.open(tmp_path / x)) for x in ("camera.png", "preview.png"))
    assert np.abs(camera.astype(int) - preview).max() <= 1


@pytest.mark.parametrize(
    "matrix", [{"cell": "latch"}, {"cell": "countdown-rgb", "scan": "two-field"}], ids=str
)
def test_modules_of_cells(matrix):
    tables = {"picture": {"depth": 3}, "modules": {"rows": 2}, "video": TINY}
    wall = make_wall(matrix={"width": 2, "height": 3, **matrix}, **tables)
    alone = make_wall(matrix={"width": 2, "height": 6}, picture={"depth": 3})
    result = simulate(wall, noise(wall), engine="amaranth")
    assert result.faults == []
    assert (result.measured == simulate(alone, noise(wall)).measured).all()


def test_colours_from_tmds_are_corrected_in_linear_light():
    matrix = [[1.2, -0.3, 0.1], [0, 0.8, 0], [0.25, 0.25, 0.5]]
    video = {**TINY, "input": "tmds", "color_matrix": matrix, "left": 1}
    wall = small_panel(8, 4, 8, modules={}, video=video)
    result = simulate(wall, noise(wall), engine="amaranth")
    assert result.faults == []
    assert np.abs(result.measured - (noise(wall) @ np.transpose(matrix)).clip(0, 255)).max() < 0.7
