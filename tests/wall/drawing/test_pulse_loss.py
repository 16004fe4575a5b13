import numpy as np
import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.light.lettering import lettered
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.simulation.still import still_stimulus
from ledwall_hdl.wall import plan_wall
from ledwall_hdl.wall.drawing.patterns import start_picture
from tests.support.helpers import make_wall, run_long, run_wall

LABELS = [0, 10, 21, 31]


def pattern_wall(height=32, **tables):
    timing = {"blanking_ns": 500, **tables.pop("timing", {})}
    panel, board = {"width": 64, "height": height}, {"pattern": "pulse-loss"}
    return make_wall(panel=panel, board=board, timing=timing, **tables)


@pytest.mark.parametrize(("made_up", "labels"), [(0, LABELS), (21, [10, 21, 31, 42])])
def test_the_band_whose_patches_match_at_the_pins_is_marked_with_the_chips_loss(made_up, labels):
    plan = plan_wall(pattern_wall(timing={"pulse_loss_ns": made_up}))
    picture = start_picture(plan)
    run = run_wall(plan, still_stimulus(plan, picture), run_long)
    outputs, start = panel_model(plan.wall).outputs(run.trace), run.fed + plan.settle_clocks
    for number, loss_ns in enumerate(labels):
        label = picture[8 * number : 8 * number + 7, :9, 1] > 0
        label = label[label.any(axis=1)][:, label.any(axis=0).argmax() :]
        dots = lettered(str(loss_ns))
        assert np.array_equal(label[:, : dots.shape[1]], dots)
        light = outputs.real_light(start, start + plan.timetable.period, loss_ns).own
        bands = light[..., 1].reshape(4, 8, 64)[:, :7]
        ratios = bands[..., 9:37].mean(axis=(1, 2)) / bands[..., 37:].mean(axis=(1, 2))
        assert ratios[number] == pytest.approx(1, abs=0.06)
        assert (abs(np.delete(ratios, number) - 1) > 0.1).all()


@pytest.mark.parametrize(
    ("wall", "words"),
    [(pattern_wall(8), "32x14 or more"), (pattern_wall(picture={"curve": "weber"}), "srgb")],
)
def test_a_wall_that_could_not_show_a_loss_is_told_why(wall, words):
    with pytest.raises(LedwallError, match=words):
        start_picture(plan_wall(wall))
