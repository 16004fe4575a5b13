"""Which walls get SDRAM, and which the plan refuses."""

import numpy as np
import pytest
from hypothesis import given

from ledwall_hdl import LedwallError
from ledwall_hdl.systems import NetworkWall
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.plan.board.fit import with_memory
from ledwall_hdl.wall.plan.figures import plan_figures
from ledwall_hdl.wall.plan.sdram.layout import SdramLayout
from tests.support.helpers import make_wall
from tests.support.sdram import V7, V8, sdram_wall, sdram_walls

READY_TIMING = {"clock_mhz": 50, "shift_mhz": 12.5}


def planned(chain, name=V8, cables=8, timing=READY_TIMING, network=None, **board):
    panel, layout = {"width": 64, "height": 32}, {"chain": chain, "parallel": cables}
    tables = {"board": {"name": name, **board}, "network": network or {}, "timing": timing}
    return plan_wall(make_wall(panel=panel, layout=layout, **tables))


def figures(*arguments, **options):
    return plan_figures(with_memory(planned(*arguments, **options)))


def test_sdram_is_chosen_only_if_block_ram_is_too_small():
    assert [with_memory(planned(n)).wall.board.memory for n in (1, 2)] == [None, "sdram"]
    assert (figures(2)["fits_board"], figures(2)["warnings"]) == (True, [])
    for key, value in ("memory", "block-ram"), ("pattern", "probe"):
        (warning,) = figures(2, **{key: value})["warnings"]
        assert all(x in warning for x in ("16,384 pixels", f"Without [board] {key}"))


def test_more_than_eight_cables_always_need_it():
    card = {"chain": 1, "name": "colorlight-5a-75e-v8", "cables": 9}
    assert with_memory(planned(**card)).wall.board.memory == "sdram"
    assert "Use fewer cables" in figures(**card, memory="block-ram")["warnings"][0]


def test_the_factory_protocol_needs_three_frames():
    plans = (planned(1, cables=n, network={"protocols": ["colorlight"]}) for n in (4, 8))
    assert [with_memory(x).wall.board.memory for x in plans] == [None, "sdram"]
    assert figures(1, network={"protocols": ["colorlight"]})["warnings"] == []


def test_a_core_has_the_sdrams_ports_only_if_its_file_names_it():
    cores = [NetworkWall(planned(2, **board)) for board in ({}, {"memory": "sdram"})]
    assert ["sdram" in core.signature.members for core in cores] == [False, True]


@pytest.mark.parametrize("name", [V7, V8])
def test_the_large_wall_meets_its_figures_on_both_revisions(name):
    wall = load_wall("colorlight-5a-75b-v8-large")
    plan = plan_wall(
        wall.model_copy(update={"board": wall.board.model_copy(update={"name": name})})
    )
    found = plan_figures(plan)
    assert (found["width"] * found["height"], found["depth"]) == (131_072, 12)
    assert (found["fits_board"], found["warnings"]) == (True, [])
    assert (found["network_frames_hz"] >= 60, found["lit_share"] >= 0.7) == (True, True)
    row, _, _, plane = plan.timetable.pulses.T
    assert np.count_nonzero((row == 0) & (plane == 11)) * plan.refresh_hz >= 960


def test_a_clock_that_is_too_slow_for_bursts_is_named():
    assert "cannot take DDP in gigabit bursts" in figures(8)["warnings"][0]
    assert figures(8, timing={"clock_mhz": 75, "shift_mhz": 12.5})["warnings"] == []


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"chain": 16, "name": V7}, r"needs 5\.38 MiB of SDRAM, and the Colorlight card has 4"),
        ({"chain": 2, "timing": {"clock_mhz": 125}}, "up to 100 MHz"),
        (
            {
                "chain": 2,
                "cables": 16,
                "name": "colorlight-5a-75e-v8",
                "timing": {"clock_mhz": 75, "shift_mhz": 25},
            },
            None,
        ),
        (
            {
                "chain": 2,
                "cables": 16,
                "name": "colorlight-5a-75e-v8",
                "timing": {"clock_mhz": 50, "shift_mhz": 25},
            },
            "could starve: it needs 1[56]",
        ),
    ],
)
def test_what_sdram_cannot_do_is_a_misfit_and_is_refused_if_the_file_insists(options, words):
    if words is None:
        assert figures(**options)["fits_board"]
        return
    found = figures(**options)
    assert not found["fits_board"]
    with pytest.raises(LedwallError, match=words) as refusal:
        planned(**options, memory="sdram")
    assert str(refusal.value) == found["warnings"][0]


def test_a_tiny_wall_and_another_board_cannot_have_it():
    with pytest.raises(LedwallError, match="too short to be read ahead"):
        plan_wall(sdram_wall(4, 4, 2))
    with pytest.raises(LedwallError, match="for a Colorlight card"):
        sdram_wall(64, 32, 12, "icebreaker")


@given(sdram_walls())
def test_each_pixel_has_two_words_of_its_own_before_the_buffers(wall):
    layout, (side, y, x) = SdramLayout(plan_wall(wall)), np.indices((2, wall.height, wall.width))
    words = layout.canvas_word(x, y, side)
    assert len(np.unique(words)) == words.size
    assert words.max() < layout.black_word < layout.buffer_start(0)
    assert (words[0] // 256 == words[1] // 256).all()
