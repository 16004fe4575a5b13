"""Chips that swallow part of each pulse, and rows that are slow to turn off."""

import numpy as np
import pytest
from PIL import Image

from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.simulation.still import still_stimulus
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import linear_levels, noise, run_wall, small_panel

CLOCK_NS = 1000 / 48


def light_on_chips(loss_ns, **tables):
    """Of a wall with these tables, on chips that lose so much whatever its file says."""
    wall = small_panel(3, 2, 4, **tables)
    plan = plan_wall(wall)
    run = run_wall(plan, still_stimulus(plan, noise(wall)))
    start = run.fed + plan.settle_clocks
    cycle = plan.timetable.period * (1 if wall.picture.brightness == 255 else 16)
    return panel_model(wall).outputs(run.trace).real_light(start, start + cycle, loss_ns).own


@pytest.mark.parametrize(("clocks", "brightness"), [(1, 255), (3, 255), (1, 100), (2, 9)])
def test_pulse_loss_ns_gives_back_the_light_of_ideal_chips(clocks, brightness):
    picture, loss_ns = {"brightness": brightness}, clocks * CLOCK_NS
    ideal = light_on_chips(0, picture=picture)
    made_up = light_on_chips(loss_ns, picture=picture, timing={"pulse_loss_ns": round(loss_ns)})
    assert made_up == pytest.approx(ideal, rel=1e-9)
    assert light_on_chips(loss_ns, picture=picture).sum() < 0.9 * ideal.sum()
    if brightness == 255:
        assert made_up == pytest.approx(2 * linear_levels(noise(small_panel(3, 2)), 4))


@pytest.mark.parametrize(("loss_ns", "clocks"), [(0, 0), (10, 0), (11, 1), (21, 1), (32, 2)])
def test_every_pulse_is_longer_by_the_nearest_number_of_clocks(loss_ns, clocks):
    wall = small_panel(2, 2, 3, picture={"subframes": 1}, timing={"pulse_loss_ns": loss_ns})
    plan = plan_wall(wall)
    pulses = panel_model(wall).pulses(run_wall(plan, still_stimulus(plan, noise(wall))).trace)
    assert set((pulses.end - pulses.start)[:-1]) == {2 + clocks, 4 + clocks, 8 + clocks}


def one_row(folder=None, panels=None, code=255, **timing):
    wall = small_panel(2, 4, 5, picture={"subframes": 1}, timing=timing)
    picture = np.zeros((4, 2, 3), np.uint8)
    picture[1] = code
    return simulate(wall, picture, folder, panels=panels)


def test_a_ghost_shows_on_the_row_before_until_blanking_cures_it(tmp_path):
    def row_before(blanking_ns):
        result = one_row(tmp_path, blanking_ns=blanking_ns, pulse_loss_ns=0)
        assert result.faults == []
        assert not result.measured[0].any()
        preview = np.asarray(Image.open(tmp_path / "preview.png"))
        return result.report["measured"]["worst_ghost"], preview[72, 72, 0]

    (ghost, seen), (cured, seen_cured) = row_before(120), row_before(500)
    assert ghost > 0.01
    assert cured == 0
    assert seen > seen_cured + 5


def test_the_darkest_grey_loses_what_the_chips_swallow():
    def error(**options):
        return one_row(code=8, blanking_ns=500, **options).report["measured"]["worst_grey_error"]

    assert error() == pytest.approx(13 / (2 * CLOCK_NS))  # a datasheet's
    assert error(panels=small_panel(2, 4, timing={"pulse_loss_ns": CLOCK_NS})) == pytest.approx(0.5)
    assert error(pulse_loss_ns=CLOCK_NS) == pytest.approx(0)
