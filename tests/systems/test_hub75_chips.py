"""Driver chips and row addressing at the pins. Expected values are the datasheets'."""

from dataclasses import replace

import numpy as np
import pytest

from ledwall_hdl.simulation.engines.harness import Stimulus, pixel_beats
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import linear_levels, noise, run_wall, small_panel

FM6126A = [(11, 0x7FFF), (12, 0x0040)], 3
WRITES = {
    "fm6126a": FM6126A,
    "icn2038s": FM6126A,
    "fm6127": ([(11, 0xFFCE), (12, 0xE062), (10, 0x5F00)], 3),
    "dp3246": ([(3, 0), (11, 0x00FF), (12, 0xFF00), (3, 0)], 3),
    "mbi5124": ([(4, (0xED6B, 0xF16B, 0x7D6B))], 0),  # on a "bgr" panel
}


def show(wall, refreshes):
    plan = plan_wall(wall)
    clocks = plan.settle_clocks + refreshes * plan.timetable.period
    return plan, run_wall(plan, Stimulus(clocks, pixel_beats(noise(wall)))).trace


@pytest.mark.parametrize("driver", WRITES)
def test_every_refresh_writes_the_registers_of_the_whole_chain(driver):
    panel = {"driver": driver, "color_order": "bgr"}
    wall = small_panel(20, 4, 2, panel=panel, layout={"chain": 2})
    _, trace = show(wall, 2)
    (writes, pixel_width), latches = WRITES[driver], panel_model(wall).latches(trace)
    refresh = [width for width, _ in writes] + [pixel_width] * 4
    assert latches.width[: 2 * len(refresh)].tolist() == 2 * refresh

    data = trace.sample("hub75_rgb", trace.edges("hub75_clk")[::2])
    for shifted, (_, value) in zip(latches.shifted[len(refresh) :], writes, strict=False):
        for pin, word in enumerate(np.resize(value, 6)):
            bits = "".join(map(str, data[shifted - 48 : shifted] >> pin & 1))
            assert bits == f"{word:016b}" * 3  # 40 columns need three chips


@pytest.mark.parametrize("driver", WRITES)
def test_a_panel_that_is_powered_late_is_black_until_the_next_refresh(driver):
    wall = small_panel(16, 4, 3, panel={"driver": driver})
    plan, trace = show(wall, 3)
    panels, period = panel_model(wall), plan.timetable.period
    first = panels.pulses(trace).start[0]
    light = replace(panels, powered_from=panels.pulses(trace).end[1] + 1).light(trace)
    assert light.start.min() == first + period
    on = light.time_on(first + period, first + 2 * period)
    assert (on == linear_levels(noise(wall), 3) * plan.timetable.unit).all()


@pytest.mark.parametrize("chip", WRITES)
def test_the_plain_driver_leaves_these_chips_black(chip):
    wall = small_panel(16, 4, 2)
    _, trace = show(wall, 1)
    assert len(panel_model(wall).light(trace).led) > 0
    assert (
        len(replace(panel_model(wall), chip=chip.replace("icn2038s", "fm6126a")).light(trace).led)
        == 0
    )


def row_changes(kind, rows, **timing):
    """For each row in turn: the pins at each rise of A before it is lit, and while it is."""
    wall = small_panel(2, 2 * rows, 2, panel={"row_addressing": kind}, timing=timing)
    plan, trace = show(wall, 2)
    lit = panel_model(wall).pulses(trace).start[2 * rows - 1 : 4 * rows]
    rises = trace.edges("hub75_addr", 0)[::2]
    before = np.split(trace.sample("hub75_addr", rises), np.searchsorted(rises, lit))[1:-1]
    assert not any(len(pins) for pins in before[1::2])  # a row's second pulse needs none
    return before[::2], trace.sample("hub75_addr", lit[1::2]), np.diff(rises).min() / plan.clock_hz


def text(pins, pin):
    return "".join(str(value >> "abcde".index(pin) & 1) for value in pins)


def test_type_1_shifts_a_low_bit_on_b_and_clocks_once_more():
    before, lit, _ = row_changes(1, 4)
    assert [text(pins, "b") for pins in before] == ["11100", "11011", "10111", "01111"]
    assert text(lit, "a") == "1111"


def test_type_2_pulls_one_line_low():
    assert row_changes(2, 4)[1].tolist() == [0b1110, 0b1101, 0b1011, 0b0111]


def test_type_3_shifts_a_high_bit_on_c():
    before, lit, _ = row_changes(3, 4)
    assert [text(pins, "c") for pins in before] == ["0001", "0010", "0100", "1000"]
    assert text(lit, "a") == text(lit, "b") == "0000"


def test_type_4_shifts_eight_bits_on_b_and_chooses_the_register_with_d_and_e():
    before, lit, _ = row_changes(4, 20)
    assert [text(pins, "b") for pins in before] == [f"{1 << row % 8:08b}" for row in range(20)]
    assert {text(pins, "c") for pins in before} == {"1" * 8}
    assert lit.tolist() == [row // 8 * 8 for row in range(20)]


def test_type_5_gives_one_pulse_a_row_and_a_token_for_row_0():
    before, lit, _ = row_changes(5, 4)
    assert [text(pins, "c") for pins in before] == ["1", "0", "0", "0"]
    assert [text(pins, "b") for pins in before] == ["1"] * 4
    assert text(lit, "a") == text(lit, "b") == "0000"


@pytest.mark.parametrize(("asked", "mhz"), [(0.5, 0.5), (5, 4), (25, 12)])
def test_the_row_clock_is_no_faster_than_asked(asked, mhz):
    assert row_changes(3, 3, row_clock_mhz=asked)[2] == pytest.approx(1e-6 / mhz)
