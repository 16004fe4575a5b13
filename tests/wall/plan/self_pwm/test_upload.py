"""The plan of self-PWM panels."""

import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.plan.figures import plan_figures, plan_text
from tests.support.self_pwm import large_wall


def plan(driver, panel=None, **tables):
    return plan_wall(large_wall(driver, tables=tables, **panel or {}))


def figures(*arguments, **tables):
    return plan_figures(plan(*arguments, **tables))


@pytest.mark.parametrize(
    ("driver", "timing"),
    [
        *[(x, {}) for x in ("fm6373", "icnd1065l", "dp3264s", "dp3265s", "dp3364s", "fm6363")],
        *[(x, {"row_clocks": 96}) for x in ("icnd2055", "sm16380sh")],
        ("icn2053", {"grey_mhz": 24}),
    ],
)
def test_a_128x64_panel_takes_60_frames_a_second_at_3840_hz(driver, timing):
    found = figures(driver, timing=timing)
    assert found["refresh_hz"] >= 60
    assert found["visible_refresh_hz"] >= 3840
    assert found["shift_mhz"] == 12


def test_the_ready_card_takes_60_frames_a_second_from_its_network():
    found = plan_figures(plan_wall(load_wall("colorlight-5a-75b-v8-fm6373")))
    assert found["network_frames_hz"] >= 60
    assert found["visible_refresh_hz"] >= 3840


def test_figures_that_rest_on_an_assumption_are_marked():
    def marked(driver):
        lines = plan_text(plan(driver)).split("\n")
        assert lines[-1].startswith("Assumed")
        return [line[:13].strip() for line in lines if line.endswith("*")]

    assert marked("dp3264s") == ["Visible", "Banding", "Longest gap", "Levels"]
    assert marked("fm6373") == ["Visible", "Banding", "Longest gap", "Lit", "Levels", "Current"]
    found = figures("fm6373")
    assert {"banding", "white_current_a"} < set(found["assumed"]) < set(found) - {"refresh_hz"}


@pytest.mark.parametrize("driver", ["fm6373", "fm6363"])
def test_a_long_chain_is_as_quick_as_its_upload(driver):
    found = figures(driver, layout={"chain": 8})
    assert 0.97 < found["refresh_hz"] / (12e6 / (256 * 64 * 32)) < 1
    assert found["subframes"] == 64
    if driver == "fm6363":  # its grey clock is slowed, so its rows stay lit
        assert (found["grey_mhz"], found["lit_share"] > 0.7) == (4, True)


@pytest.mark.parametrize("driver", ["icn2053", "mbi5153"])
def test_the_grey_clock_outlasts_a_long_upload_by_a_row(driver):
    row = plan(driver).upload.scan.row_clocks
    for chain in range(4, 12):
        assert plan(driver, {"height": 16}, layout={"chain": chain}).upload.tail >= row


def test_words_for_another_clock_get_the_row_that_every_driver_has_used():
    assert figures("fm6373", {"registers": [0x1CFF]})["row_clocks"] == 84
    assert figures("fm6373", {"registers": [0x0507]})["row_clocks"] >= 110
    assert figures("fm6373", {"registers": [0x0507]}, timing={"row_clocks": 90})["row_clocks"] == 90
    assert figures("dp3264s", {"registers": [0x043F]})["row_clocks"] >= 16 + (12 + 256) / 3


@pytest.mark.parametrize(
    ("driver", "tables", "message"),
    [
        ("fm6373", {"timing": {"row_clocks": 64}}, "Raise it to 78"),
        ("fm6373", {"timing": {"refresh_hz": 120}}, "69.6 Hz at most.*shift_mhz"),
        ("icn2053", {"modules": {"sync": True}}, "sync asks for 59.9.*grey_mhz"),
        ("mbi5153", {"timing": {"grey_mhz": 2}}, "1/5 of CLK"),
        ("fm6373", {"timing": {"shift_mhz": 0.1}}, "would blink. Raise the rates"),
    ],
)
def test_timing_that_cannot_work_is_refused(driver, tables, message):
    with pytest.raises(LedwallError, match=message):
        plan(driver, **tables)


@pytest.mark.parametrize(
    ("driver", "panel", "tables", "message"),
    [
        ("fm6373", {}, {"timing": {"shift_mhz": 16}}, "only up to 12.5"),
        ("icn2053", {}, {"timing": {"grey_mhz": 24}}, "grey_mhz is 24"),
        ("fm6373", {"width": 172}, {"layout": {"chain": 2}}, "the 4 without an LED"),
        ("fm6373", {"row_addressing": "icnd2018"}, {"timing": {"row_clock_mhz": 3}}, "need 500"),
    ],
)
def test_what_may_not_work_gets_a_warning(driver, panel, tables, message):
    (warning,) = figures(driver, panel, **tables)["warnings"]
    assert message in warning
    assert figures(driver, panel)["warnings"] == []


def test_a_screens_latency_counts_the_frame_that_the_chips_hold():
    found = plan("fm6373", modules={})
    assert found.screen.figures()["frames_hz"] > 59
    assert found.screen.figures()["latency_ms"] > 2 * 1000 / found.refresh_hz + 14
