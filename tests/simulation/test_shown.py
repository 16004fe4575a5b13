import numpy as np

from ledwall_hdl.simulation.shown import Shown, laid_out
from ledwall_hdl.wall.panels.cabling import grid_areas


def test_a_screen_has_the_worst_figures_of_its_modules():
    def module(x):
        figures = {"banding": {"1/500": x}, "worst_ghost": x, "lit_share": x, "current_a": x}
        return Shown(np.full((1, 1, 3), x), np.full((1, 1, 3), -x), None, [], figures, 0)

    whole = laid_out([module(1), module(2)], grid_areas(1, 1, 2, 1))
    due = {"banding": {"1/500": 2}, "worst_ghost": 2, "lit_share": 1, "current_a": 3}
    assert whole.figures == due
    assert whole.seen[0, :, 0].tolist() == [-1, -2]
