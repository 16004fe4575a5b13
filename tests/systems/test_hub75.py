import re

import numpy as np
import pytest
from hypothesis import given, settings

from ledwall_hdl.fpga import wall_verilog
from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.engines.amaranth_engine import run_amaranth
from ledwall_hdl.simulation.engines.harness import Harness, Stimulus, pixel_beats
from ledwall_hdl.simulation.measure import measure
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.simulation.still import still_stimulus
from ledwall_hdl.wall import plan_wall
from tests.support.bare_core import SpiWall
from tests.support.helpers import linear_levels, noise, run_wall, small_panel
from tests.support.panels import refreshes_shown, walls


@settings(max_examples=35)
@given(walls())
def test_time_on_is_the_level_and_the_pins_repeat_as_planned(wall):
    plan = plan_wall(wall)
    run = run_wall(plan, still_stimulus(plan, noise(wall)))
    measured = measure(plan, run.trace, run.fed + plan.settle_clocks)
    assert (measured.levels == linear_levels(noise(wall), wall.picture.depth)).all()
    assert measured.period == plan.timetable.period
    assert measured.faults(noise(wall)) == []


def test_noise_comes_back_exactly_at_depth_8():
    wall = small_panel(8, 4, 8)
    assert (simulate(wall, noise(wall)).measured == noise(wall)).all()


@pytest.mark.parametrize(("order", "pin"), [("rgb", 0), ("bgr", 2), ("gbr", 2), ("brg", 1)])
def test_red_is_sent_on_the_pin_that_the_colour_order_gives_it(order, pin):
    plan = plan_wall(small_panel(panel={"color_order": order}))
    picture = np.zeros((4, 4, 3), np.uint8)
    picture[:2, :, 0] = 255
    run = run_wall(plan, still_stimulus(plan, picture))
    assert set(run.trace.changes("hub75_rgb")[0]) == {pin}


def test_dark_until_the_first_whole_frame():
    wall = small_panel()
    run = run_wall(plan_wall(wall), Stimulus(1000, pixel_beats(noise(wall))[:-1]))
    assert len(panel_model(wall).pulses(run.trace).start) == 0


def test_inverted_data_is_low_for_a_lit_led():
    plan = plan_wall(small_panel(panel={"inverted_data": True}))
    picture = np.zeros((4, 4, 3), np.uint8)
    picture[:2, :, 0] = 255
    trace = run_wall(plan, still_stimulus(plan, picture)).trace
    assert set(trace.sample("hub75_rgb", trace.edges("hub75_clk")[::2])) == {0b111110}


def test_bits_leave_in_the_order_of_a_chain_of_spiral_panels():
    wall = small_panel(8, 4, 1, panel={"multiplexing": "Spiral"}, layout={"chain": 2})
    plan = plan_wall(wall)
    # Each panel: two pixels of the upper band backwards, then two of the lower forwards.
    order = [(y, x + step) for x in range(0, 16, 2) for y, step in ((0, 1), (0, 0), (1, 0), (1, 1))]
    picture = (noise(wall) > 127) * np.uint8(255)
    trace = run_wall(plan, still_stimulus(plan, picture)).trace
    sent = trace.sample("hub75_rgb", trace.edges("hub75_clk")[::2][:32])
    due = [np.concatenate(picture[[y, y + 2], x]) // 255 @ 2 ** np.arange(6) for y, x in order]
    assert sent.tolist() == due


@pytest.mark.parametrize(
    ("cables", "timing", "tables"),
    [
        (8, {}, 24),
        (8, {"clock_mhz": 50, "shift_mhz": 16.7}, 18),
        (3, {"clock_mhz": 100, "shift_mhz": 12}, 6),
    ],
)
def test_cables_share_curve_tables_and_each_keeps_its_own_light(cables, timing, tables):
    layout, picture = {"parallel": cables, "rotation": 90}, {"white_balance": [1, 0.7, 0.5]}
    wall = small_panel(3, 4, 3, layout=layout, timing=timing, picture=picture)
    assert simulate(wall, noise(wall), engine="amaranth").faults == []
    assert len(re.findall(r"^module \S+planes__curve_\d+ ?\(", wall_verilog(wall), re.M)) == tables


def test_the_core_that_is_compared_for_area_shows_a_frame_from_spi_without_a_dimmer():
    wall = small_panel(picture={"subframes": 1, "brightness": 7})
    plan, bits = plan_wall(wall), np.unpackbits(noise(wall)).tolist()
    levels = [2 * bit | clock for bit in bits for clock in (0, 1)]
    drives = [(10 + 3 * n, "spi", level) for n, level in enumerate(levels)]
    stimulus = Stimulus(drives[-1][0] + 3 * plan.timetable.period, (), drives)
    trace = run_amaranth(Harness(SpiWall(plan), plan.clock_hz), stimulus).trace
    assert refreshes_shown(plan, trace, [noise(wall)]) == [0, 0]


def test_a_feature_that_is_not_asked_for_is_not_in_the_verilog():
    def modules(**tables):
        text = wall_verilog(small_panel(16, 4, **tables))
        return {name for name in ("limiter", "commands", "words") if f"__{name} " in text}

    assert modules() == modules(power={"budget_a": 100}) == set()
    assert modules(power={"budget_a": 0.1}) == {"limiter"}
    assert modules(panel={"driver": "fm6126a"}) == {"commands"}
    assert modules(layout={"rotation": 180}) == {"words"}
