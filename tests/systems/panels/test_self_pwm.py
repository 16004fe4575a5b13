"""Self-PWM panels, at the connector."""

from fractions import Fraction

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.engines.harness import Harness, Stimulus, pixel_beats
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.systems import Hub75Core
from ledwall_hdl.wall import load_wall, plan_wall
from tests.support.helpers import noise, run_long, srgb_levels
from tests.support.self_pwm import (
    FEW_PASSES,
    PROTOCOLS,
    greys_shown,
    numbers_shown,
    prepared,
    pwm_wall,
)
from tests.support.tools import needs_compiler

pytestmark = needs_compiler


def trace_of(wall, pictures, frames=2, drives=()):
    plan, harness = prepared(wall)
    beats = [beat for picture in pictures for beat in pixel_beats(picture)]
    clocks = plan.steady_from(0) + frames * plan.timetable.period
    return run_long(harness, Stimulus(clocks, beats, drives)).trace


def headers(reading):
    """The (width, words) of the commands between each two uploads, for R1, G1 and B1."""
    latches, found = reading.memory.latches, [[]]
    for latch, width in enumerate(latches.width.tolist()):
        if width != 1:
            found[-1].append((width, reading.memory.words(np.array([latch]))[:3, 0].tolist()))
        elif found[-1]:
            found.append([])
    return found


@pytest.mark.parametrize("driver", [x for x in PROTOCOLS if x not in ("dp3265s", "fm6353")])
def test_one_line_brings_a_chips_commands_and_its_whole_range(driver):
    wall, (white, header) = pwm_wall(32, 4, panel={"driver": driver}), PROTOCOLS[driver]
    picture = noise(wall)
    picture[0, 0] = 255
    trace, step = trace_of(wall, [picture], frames=5), 4 if driver == "mbi5153" else 1
    shown = numbers_shown(wall, trace, [picture], white // step)
    assert set(shown[: shown.index(0)]) == {-1}
    assert set(shown[shown.index(0) :]) == {0}

    reading = panel_model(wall).read(trace)
    assert reading.showings[-1].words[:, :2].max() == white
    assert {len(x.latches) for x in reading.frames if x.closed} == {16 * 2}
    sent = [[width for width, _ in commands] for commands in headers(reading)[-6:-1]]
    assert [set(x) for x in zip(*sent, strict=True)] == [set(np.ravel(x)) for x in header]
    assert set(np.diff(trace.edges("hub75_clk"))) == {1}


@pytest.mark.long
def test_the_ready_panel_gets_a_novastar_cards_frame_60_times_a_second():
    """The figures are those of that card's capture."""
    wall = load_wall("icebreaker-fm6373")
    pictures = [noise(wall, seed) for seed in range(3)]
    plan, harness = prepared(wall)
    beats = [beat for picture in pictures for beat in pixel_beats(picture)]
    trace = run_long(harness, Stimulus(3 * plan.timetable.period + 9999, beats)).trace
    model = panel_model(wall)
    reading, clk = model.read(trace), trace.edges("hub75_clk")[::2]
    assert reading.rules.breaches == []
    for picture, showing in zip(pictures, reading.showings[1:4], strict=True):
        on = model.light_of([showing]).time_on(0, trace.clocks)
        assert on == pytest.approx(1.5 * plan.levels[picture])
        assert len(showing.frame.latches) == 512
        assert np.diff(np.searchsorted(clk, showing.segments.begin)).tolist() == [84] * 2047
    frames_hz = 33e6 / np.diff([x.frame.start for x in reading.showings]).max()
    assert frames_hz >= 60
    assert 64 * frames_hz >= 3840

    frames = headers(reading)[1:48]
    assert {tuple(width for width, _ in x) for x in frames} == {(3, 11, 14, 5, 5, 5, 5, 5)}
    words = np.array([[words for _, words in x[3:]] for x in frames])
    assert (words[:, [0, 1, 3, 4]] == np.array([0xAA, 0x1AA, 0x55, 0x155])[:, None, None]).all()
    assert words[10:12, 2, :, 0].tolist() == [[0x0B00] * 3, [0x0C01, 0x0C08, 0x0C08]]
    assert len({x[2, 0, 0] for x in words}) == 47
    rises, changes = trace.edges("hub75_oe_n")[::2], trace.change_clocks("hub75_addr")[:2047]
    assert set(rises[1:2048] - changes) == {6 * 3}


def test_every_frame_is_shown_whole_and_none_is_lost_while_the_chips_are_set():
    wall = pwm_wall()
    pictures = [noise(wall, seed) for seed in range(5)]
    shown = numbers_shown(wall, trace_of(wall, pictures), pictures)
    assert shown[:7] == [-1, 0, 1, 2, 3, 4, 4]


def test_it_is_black_until_its_first_frame_which_may_come_at_any_time():
    wall = pwm_wall()
    plan, harness = prepared(wall)
    picture, period = noise(wall), plan.timetable.period
    for late in range(0, period, period // 7):
        # Pixels that are of no frame keep the first one back.
        beats = [0] * (plan.start_clocks + period + late) + pixel_beats(picture)
        run = run_long(harness, Stimulus(plan.steady_from(0) + period, beats))
        shown = numbers_shown(wall, run.trace, [picture])
        assert shown == sorted(shown)
        assert shown[:2] == [-1, -1]
        light = panel_model(wall).light(run.trace)
        assert light.start.min() < plan.steady_from(run.fed) + plan.upload.scan.row_clocks


@pytest.mark.parametrize(("driver", "depth"), [("fm6373", 13), ("mbi5153", 9)])
def test_brightness_scales_the_chips_whole_range_and_changes_between_frames(driver, depth):
    wall = pwm_wall(32, 4, panel={"driver": driver}, picture={"curve": "srgb", "depth": depth})
    plan, picture = prepared(wall)[0], np.resize(np.arange(256, dtype=np.uint8), (4, 32, 3))
    period, asked = plan.timetable.period, [255, 200, 104, 64, 9, 0]
    drives = [
        (plan.steady_from(0) + n * (period + 999), "brightness", x) for n, x in enumerate(asked)
    ]
    shown = greys_shown(wall, trace_of(wall, [picture], 9, drives))
    # With its whole depth, a chip gets the curve's own light, rounded once and no more.
    greys = srgb_levels(picture, 30) / 2**30 * 8191 if depth == 13 else 32 * srgb_levels(picture, 9)
    errors = np.array([[abs(x - greys * b / 255).max() for b in asked] for x in shown[-10:]])
    assert errors.min(axis=1).max() < 0.5 + 1 / 8
    assert errors.argmin(axis=1).tolist() == sorted(errors.argmin(axis=1))
    assert set(errors.argmin(axis=1)) == set(range(len(asked)))
    if depth == 13:  # the darkest step of the curve is then just over one grey
        assert len(np.unique(shown[-10:][errors[:, 2].argmin()])) == 256


def test_a_frame_is_dimmed_to_the_current_budget_before_it_is_shown():
    wall = pwm_wall(power={"budget_a": 0.1})
    plan, pictures = prepared(wall)[0], [noise(wall) // 40, noise(wall) | 128, noise(wall) // 3]
    trace, model = trace_of(wall, pictures), panel_model(wall)
    lights = [model.light_of([x]).time_on(0, trace.clocks) for x in model.read(trace).showings[1:4]]
    amperes = [0.02 * on.sum() / plan.timetable.period for on in lights]
    assert amperes[0] < 0.02
    assert all(0.09 < x <= 0.1 for x in amperes[1:])
    assert (greys_shown(wall, trace)[1] == np.rint(pictures[0] / 255 * 511)).all()


def test_each_panel_gets_its_own_colours_in_pixels_and_in_registers():
    places = [{}, {"x": 16, "color_order": "gbr", "white_balance": [1, 0.5, 0.25]}]
    wall = pwm_wall(place=[*places, {"cable": 2, "y": 4, "rotation": 180, "color_order": "bgr"}])
    picture = noise(wall)
    trace, gains = trace_of(wall, [picture]), np.ones(picture.shape)
    gains[:4, 16:], gains[4:, 16:] = (1, 0.5, 0.25), 0
    assert (greys_shown(wall, trace)[-1] == np.rint(picture / 255 * 511 * gains)).all()
    red, green, blue = 0x0B28, 0x0B2B, 0x0B31
    words = panel_model(wall).read(trace).registers[0x0B]  # as [pin, chip], the farthest first
    assert words[:3].T.tolist() == [[green, blue, red], [red, green, blue]]
    assert words[9:, 1].tolist() == [blue, green, red]


def test_a_core_without_a_dimmer_is_at_full_brightness():
    wall = pwm_wall()
    plan, picture = plan_wall(wall), noise(wall)
    stimulus = Stimulus(plan.steady_from(0) + 5000, pixel_beats(picture), [(0, "brightness", 9)])
    trace = run_long(Harness(Hub75Core(plan, dimmer=False), plan.clock_hz), stimulus).trace
    assert numbers_shown(wall, trace, [picture])[-1] == 0


def test_64_lines_of_left_and_right_halves_on_row_chips_that_need_500_ns():
    panel = FEW_PASSES | {"data_groups": "right-left", "row_addressing": "ICND2018"}
    wall = pwm_wall(32, 64, panel=panel | {"inverted_row_pulse": True})
    trace = trace_of(wall, [picture := noise(wall)])
    words = panel_model(wall).read(trace).showings[-1].words  # as [pin, line, column]
    halves = np.concatenate([words[3:], words[:3]], axis=2).transpose(1, 2, 0)
    assert (halves == np.rint(picture / 255 * 511)).all()
    assert numbers_shown(wall, trace, [picture])[-1] == 0
    assert np.diff(trace.edges("hub75_addr", 0))[::2].min() * 1000 / 24 >= 500
    assert trace.sample("hub75_oe_n", np.array([0, 999])).tolist() == [1, 1]


@st.composite
def walls(draw):
    def one_of(*choices):
        return draw(st.sampled_from(choices))

    chip = one_of(
        FEW_PASSES,
        {"driver": "dp3364s", "registers": [0x0302, 0x0405], "inverted_row_pulse": True},
        {"driver": "icnd1065l", "registers": [0x0300, 0x0705], "grey_range": 100},
        {"driver": "fm6363"},
        {"driver": "mbi5153"},
    )
    bands, lines = one_of(1, 1, 2), one_of(1, 2, 3, 5)
    panel = chip | {
        "color_order": "".join(draw(st.permutations("rgb"))),
        "row_addressing": one_of(0, 1, 2 * (lines <= 4), 3, 4, 5),
        "inverted_data": draw(st.booleans()),
        "band_order": draw(st.permutations(range(bands))),
        "unused_clocks": one_of([], [1]),
    }
    layout = {"chain": one_of(1, 2, 3), "parallel": one_of(1, 2, 3), "rotation": one_of(0, 90)}
    timing = {"clock_mhz": one_of(24, 33, 64), "blanking_ns": one_of(0, 120, 2500)}
    picture = {"brightness": one_of(255, 77), "curve": one_of("srgb", 2.2)} | one_of(
        {}, {"depth": 5}
    )
    size = one_of(5, 16, 40), 2 * bands * lines
    return pwm_wall(*size, panel=panel, layout=layout, timing=timing, picture=picture)


@pytest.mark.long
@settings(max_examples=8)
@given(wall=walls())
def test_any_wall_has_the_light_and_the_figures_of_its_plan(wall):
    result = simulate(wall, noise(wall))
    assert result.faults == []
    measured, planned = result.report["measured"], result.report["plan"]
    for figure in ("refresh_hz", "visible_refresh_hz"):
        assert measured[figure] == pytest.approx(planned[figure])


@pytest.mark.parametrize("driver", ["dp3264s", "fm6363"])
def test_a_set_rate_is_exact_and_the_banding_is_as_planned(driver):
    wall = pwm_wall(32, 8, panel={"driver": driver}, timing={"refresh_hz": 200})
    greys = np.resize(np.arange(32, 256, dtype=np.uint8), (8, 32, 1)).repeat(3, axis=2)
    report = simulate(wall, greys).report
    assert report["faults"] == []
    assert Fraction(24_000_000, report["measured"]["refresh_clocks"]) == 200
    assert report["measured"]["banding"] == pytest.approx(
        report["plan"]["banding"], rel=0.02, abs=2e-4
    )
