"""Exported cores under Icarus, driven by cocotbext-axi, -wishbone and -uart, and ledfx-senders."""

import json

import numpy as np
import pytest
from cocotb_tools.runner import get_runner
from ledfx_senders.encoders import encode_adalight

from ledwall_hdl.fpga import wall_verilog
from ledwall_hdl.simulation.measure import wall_light
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import linear_levels, noise, small_panel, tpm2_frame
from tests.support.panels import pictures_shown
from tests.support.tools import needs_icarus
from tests.support.waveforms import printed_trace

pytestmark = needs_icarus
STATUS, COMMIT, BRIGHTNESS, SIZE, CANVAS = 0, 1, 2, 3, 32


def ported(**ports):
    layout, timing = {"rotation": 90}, {"clock_mhz": 50}
    return small_panel(
        5, 4, 4, layout=layout, timing=timing, ports=ports, board={"baud": 2_000_000}
    )


def run_job(wall, folder, steps, refreshes=3, **clocks):
    """The trace of the panel's pins, and what the bus read."""
    (folder / "wall.v").write_text(wall_verilog(wall))
    steps = [*steps, {"wait": refreshes * plan_wall(wall).timetable.period}]
    (folder / "job.json").write_text(
        json.dumps({"clocks": {"clk": 20_000, **clocks}, "steps": steps})
    )
    runner, common = get_runner("icarus"), {"hdl_toplevel": "ledwall", "build_dir": folder}
    runner.build(sources=[folder / "wall.v"], timescale=("1ps", "1ps"), **common)
    runner.test(test_module="tests.fpga.export.peers", **common)
    result = json.loads((folder / "pins.json").read_text())
    return printed_trace("\n".join(result["pins"])), result["reads"]


def words(picture):
    return (picture.astype(int) @ [1 << 16, 1 << 8, 1]).tolist()


def shown(wall, trace, pictures):
    return pictures_shown(plan_wall(wall), trace, pictures)


def drawn(picture):
    return [(CANVAS + n, word, 15) for n, word in enumerate(np.ravel(words(picture)).tolist())]


def assert_half_bright(wall, trace, picture):
    cycle = 16 * plan_wall(wall).timetable.period
    on = wall_light(wall, trace).time_on(trace.clocks - cycle, trace.clocks)
    assert (on == linear_levels(picture, 4) * 2 * 16 // 2).all()


@pytest.mark.parametrize("stream_ps", [None, 6_734, 71_002], ids=["same", "faster", "slower"])
def test_stream_with_random_pauses_from_any_clock(stream_ps, tmp_path):
    wall = ported(stream_clock=bool(stream_ps))
    pictures = [noise(wall, n) for n in range(4)]
    clocks = {"s_axis_aclk": stream_ps} if stream_ps else {}
    trace, _ = run_job(wall, tmp_path, [{"stream": words(x)} for x in pictures], 4, **clocks)
    assert shown(wall, trace, pictures) == [0, 1, 2, 3]


@pytest.mark.parametrize("error", [0.98, 1.02])
def test_serial_formats_and_brightness_at_a_baud_rate_that_is_off(error, tmp_path):
    wall = ported(serial=True)
    first, second = noise(wall, 1), noise(wall, 2)
    data = encode_adalight(first.reshape(-1, 3), "RGB") + tpm2_frame(second)
    data += bytes.fromhex("C9 C0 00 02 42 80 36")
    trace, _ = run_job(wall, tmp_path, [{"serial": data.hex(), "baud": 2e6 * error}], 18)
    on = wall_light(wall, trace).time_on(20_000, 20_000 + plan_wall(wall).timetable.period)
    assert (on == 2 * linear_levels(first, 4)).all()
    assert_half_bright(wall, trace, second)


def test_wishbone_draws_on_a_canvas_that_shows_only_on_a_commit(tmp_path):
    wall = ported(wishbone=True)
    first = noise(wall)
    second = first.copy()
    second[4, 3], second[0, 1, 1] = (255, 0, 255), first[0, 1, 1] ^ 128
    changes = [(CANVAS + 19, 0xFF00FF, 15), (CANVAS + 1, int(second[0, 1, 1]) << 8 | 0x550055, 2)]
    reads = [
        (address, None, 15) for address in (CANVAS + 1, CANVAS + 25, STATUS, SIZE, BRIGHTNESS, 9)
    ]
    steps = [
        {"bus": [*drawn(first), (CANVAS + 25, 0xFFFFFF, 15), (COMMIT, 1, 15), (STATUS, None, 15)]},
        {"bus": [*changes, (COMMIT, 1, 15), (COMMIT, 1, 15), *drawn(noise(wall, 5))[2:], *reads]},
    ]
    trace, read = run_job(wall, tmp_path, steps)
    assert shown(wall, trace, [first, second]) == [0, 1]
    assert read == [1, words(second)[0][1], 0, 0, 5 << 16 | 4, 255, 0]


def test_wishbone_sets_the_brightness(tmp_path):
    wall = ported(wishbone=True)
    bus = [*drawn(noise(wall)), (BRIGHTNESS, 128, 1), (BRIGHTNESS, 7, 14), (COMMIT, 1, 15)]
    assert_half_bright(wall, run_job(wall, tmp_path, [{"bus": bus}], 18)[0], noise(wall))


def test_sources_take_turns_and_one_that_stops_in_mid_frame_blocks_none(tmp_path):
    wall = ported(wishbone=True, serial=True)
    pictures = [noise(wall, n) for n in range(3)]
    steps = [
        {"stream": words(noise(wall, 9))[:2]},
        {"bus": [*drawn(pictures[0]), (COMMIT, 1, 15)]},
        {"wait": 50},
        {"stream": words(noise(wall, 9))[:2]},
        {"serial": tpm2_frame(pictures[1]).hex(), "baud": 2e6},
        {"wait": 50},
        {"stream": words(pictures[2])},
    ]
    assert shown(wall, run_job(wall, tmp_path, steps)[0], pictures) == [0, 1, 2]


def test_a_canvas_of_several_thousand_pixels_begins_black(tmp_path):
    wall = small_panel(75, 32, 1, timing={"clock_mhz": 50}, ports={"wishbone": True})
    picture = np.zeros((32, 75, 3), np.uint8)
    picture[-1, -1] = 255
    bus = [(4096 + 2399, 0xFFFFFF, 15), (4096 + 1199, None, 15), (COMMIT, 1, 15)]
    trace, read = run_job(wall, tmp_path, [{"bus": bus}], 2)
    assert (read, shown(wall, trace, [picture])) == ([0], [0])
