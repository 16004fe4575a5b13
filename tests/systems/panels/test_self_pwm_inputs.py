"""Every source of pictures, on self-PWM panels."""

from itertools import groupby

import numpy as np
import pytest

from ledwall_hdl.light import draw_test_card
from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.engines.cxxrtl_engine import CompiledRun, run_cxxrtl
from ledwall_hdl.simulation.engines.harness import Harness, Stimulus
from ledwall_hdl.simulation.live.card import LightMeter, LiveCard, live_plan
from ledwall_hdl.simulation.screen import module_harness
from ledwall_hdl.simulation.simulate import simulate_film
from ledwall_hdl.simulation.sources.ethernet import network_harness
from ledwall_hdl.systems.ported import PortedWall
from ledwall_hdl.wall import plan_wall
from ledwall_hdl.wall.description import Ports
from tests.support import screens
from tests.support.cards import on_the_wire, packets, run_card
from tests.support.helpers import noise, tpm2_frame
from tests.support.panels import serial_trace
from tests.support.self_pwm import FEW_PASSES, numbers_shown, pwm_wall
from tests.support.tools import needs_compiler

pytestmark = [needs_compiler, pytest.mark.long]
PICTURES = [noise(pwm_wall(), seed) for seed in range(8)]


def in_order(wall, trace, pictures):
    return [number for number, _ in groupby(numbers_shown(wall, trace, pictures))]


def test_serial_frames_that_begin_while_the_chips_are_set_end_on_the_last():
    wall = pwm_wall(board={"baud": 3_000_000})
    trace = serial_trace(wall, [(0, b"".join(map(tpm2_frame, PICTURES)))])
    shown = in_order(wall, trace, PICTURES)
    assert shown == sorted(shown)
    assert shown[-5:] == [3, 4, 5, 6, 7]


def test_a_canvas_is_shown_from_its_commit():
    wall = pwm_wall().model_copy(update={"ports": Ports(wishbone=True)})
    plan, picture = plan_wall(wall), PICTURES[0]
    words = [*enumerate((picture.astype(int) @ [65536, 256, 1]).ravel().tolist(), 64), (1, 1)]
    drives = [(0, "wb_we", 1), (0, "wb_sel", 15), (0, "wb_cyc", 1)]
    for number, (address, word) in enumerate(words):  # a write may be made more than once
        drives += [(20 * number, "wb_adr", address), (20 * number, "wb_dat_w", word)]
        drives += [(20 * number + 5, "wb_stb", 1), (20 * number + 15, "wb_stb", 0)]
    stimulus = Stimulus(plan.steady_from(0) + 2 * plan.timetable.period, (), drives)
    trace = run_cxxrtl(Harness(PortedWall(plan), plan.clock_hz), stimulus).trace
    assert in_order(wall, trace, [picture]) == [-1, 0]


def test_a_card_shows_its_test_card_and_then_each_frame_of_ddp():
    wall = pwm_wall(network={}, timing={"clock_mhz": 50})
    plan = plan_wall(wall)
    waiting = [on_the_wire(wall, [])] * (plan.start_clocks // plan.timetable.period)
    bursts = [on_the_wire(wall, packets(picture, base=0)) for picture in PICTURES[:3]]
    trace = run_card(*waiting, *bursts, wall=wall)
    assert in_order(wall, trace, [draw_test_card(16, 4), *PICTURES]) == [-1, 0, 1, 2, 3]
    assert simulate(wall, PICTURES[0]).faults == []


def test_a_live_wall_shows_each_frame_that_it_is_sent():
    plan = live_plan(pwm_wall(panel=FEW_PASSES | {"row_addressing": "abc-step"}))
    with CompiledRun(network_harness(plan)) as run:
        card, meter = LiveCard(plan, run), LightMeter(plan)
        assert (plan.wall.codes(meter.levels(card.refresh([]))) == draw_test_card(16, 4)).all()
        for picture in PICTURES[:3]:
            card.refresh(packets(picture, base=0))
            while card.owed:
                levels = meter.levels(card.refresh([]))
            assert levels == pytest.approx(np.rint(picture / 255 * 511))


def test_the_probe_lights_one_output_after_another():
    result = simulate_film(pwm_wall(board={"pattern": "probe"}), None, None, steps=3)
    assert (result.faults, result.report["frames"]) == ([], 3)
    assert np.argwhere(result.measured.any(axis=-1)).tolist() == [[0, 0]]


def screen(**modules):
    """The small screen, whose video is slow enough for these panels."""
    video = {"mode": "12x10", "total": "43x19", "pixel_mhz": 0.05, "left": 3, "top": 1}
    modules = {"columns": 2, "rows": 2, "links": 1, **modules}
    return pwm_wall(4, 4, modules=modules, video=video, timing={"clock_mhz": 0.384})


def test_a_screens_modules_are_exact():
    wall = screen()
    result = simulate(wall, picture := noise(wall))
    assert result.faults == []
    assert (result.measured == picture).all()


def test_modules_in_step_send_their_vsyncs_together_on_a_clk_that_never_pauses():
    wall = screen(sync=True)
    plan = plan_wall(wall)
    bits = screens.link_bits(screens.video(range(14)), plan=plan)
    drives = {n: [(0, "rst", 1), (1 + 1373 * n, "rst", 0)] for n in range(4)}
    traces = screens.run_chain(bits, drives, module=module_harness(plan))
    lasts = []
    for trace, (y, x) in zip(traces, screens.CORNERS, strict=True):
        shares = [picture[y : y + 4, x : x + 4] for picture in screens.PICTURES]
        shown = numbers_shown(wall.module, trace, shares)
        assert shown[shown.index(7) :][:12] == np.repeat([7, 8, 9], 4).tolist()
        lasts.append(trace.edges("hub75_oe_n")[-99:])
    assert np.ptp(lasts, axis=0).max() <= plan.screen.skew_clocks
