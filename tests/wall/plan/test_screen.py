import json
import tomllib

import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.cli import main
from ledwall_hdl.fpga import wall_verilog
from ledwall_hdl.simulation import simulate
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.plan.figures import plan_figures
from tests.support.helpers import ROOT, make_wall, wall_text

MODULE = {"width": 96, "height": 64}
PLANETA = {"panel": MODULE, "modules": {"columns": 10, "rows": 10}}


@pytest.mark.parametrize(
    "wall", [make_wall(**PLANETA), load_wall("ulx3s-module")], ids=["plain", "ulx3s"]
)
def test_planeta_m_has_its_published_figures(wall):
    if wall.timing.shift_mhz:  # the ready file is slower, for the sake of the FM6126A
        wall = wall.model_copy(
            update={"timing": wall.timing.model_copy(update={"shift_mhz": 16.7})}
        )
    figures = plan_figures(plan_wall(wall))
    screen = figures["screen"]
    assert (screen["width"], screen["height"], screen["modules"]) == (960, 640, 100)
    assert (screen["video"], screen["exceeded"]) == ("1024x768", [])
    assert screen["frames_hz"] == pytest.approx(60, abs=0.01)
    assert figures["refresh_hz"] >= 150
    assert figures["distinct_levels"] == 256
    assert screen["white_current_a"] == pytest.approx(
        100 * 2 * 96 * 3 * 0.020 * figures["lit_share"]
    )


def test_a_link_for_each_column_is_half_busy():
    screen = plan_figures(plan_wall(make_wall(**PLANETA)))["screen"]
    assert (screen["links"], screen["modules_per_link"], screen["pair_mbit_s"]) == (10, 10, 96)
    assert screen["link_load"] == pytest.approx(100 * 10 / 96 / (1344 / 65))


def test_the_two_ready_files_differ_only_in_their_role():
    module, adapter = (load_wall(f"ulx3s-{role}").model_dump() for role in ("module", "adapter"))
    assert adapter == module | {"board": module["board"] | {"role": "adapter"}}


def test_a_screen_of_format_1_opens_whole():
    path = ROOT / "tests/released/files/format-1-screen.toml"
    assert load_wall(path).model_dump(mode="json", exclude_unset=True) == tomllib.loads(
        path.read_text()
    )


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"video": {"mode": "800x600"}}, "960x640, beyond the 800x600"),
        ({"video": {"mode": "1024x768", "left": 65}}, "1025x640"),
        (
            {"modules": {"columns": 10, "rows": 10, "links": 2}},
            r"252% .* clock_mhz to 122\.2.*links",
        ),
        ({"panel": {"width": 2, "height": 2}, "modules": {"rows": 257}}, "257 modules.*256"),
    ],
)
def test_a_screen_that_cannot_work_is_refused_by_name(tables, words):
    wall = make_wall(**PLANETA | tables)
    for use in (simulate, wall_verilog):
        with pytest.raises(LedwallError, match=f"cannot work: .*{words}"):
            use(wall)


def test_plan_gives_the_figures_of_a_4k_screen_and_what_it_exceeds(tmp_path, capsys):
    path = tmp_path / "4k.toml"
    path.write_text(
        wall_text(panel={"width": 96, "height": 48}, modules={"columns": 40, "rows": 45})
    )
    assert main(["plan", str(path), "--json"]) == 1
    out, err = capsys.readouterr()
    screen = json.loads(out)["screen"]
    assert (screen["width"], screen["height"], screen["links"]) == (3840, 2160, 40)
    assert "594 MHz, over DVI's 165" in err
    assert "141% of a video line" in err


@pytest.mark.parametrize(
    ("tables", "words"),
    [
        ({"modules": {"columns": 41}}, "3936x64, over the limit"),
        ({"modules": {"columns": 2, "links": 3}}, "whole columns"),
        ({"video": {"mode": "1000x700"}}, "1280x720.*total and pixel_mhz"),
        ({"video": {"mode": "100x70", "total": "104x80", "pixel_mhz": 9}}, "16 pixels wider"),
        ({"video": {"color_matrix": [[1, 0, 0]]}}, "three lists"),
        ({"ambient": {"dark_lux": 20_000}}, "under bright_lux"),
        ({"ambient": {"address": 1}}, "0x23 or 0x5C"),
        ({"ports": {"serial": True}}, "link alone"),
    ],
)
def test_mistakes(tables, words):
    with pytest.raises(LedwallError, match=words):
        make_wall(**PLANETA | tables)


def test_video_needs_modules_and_a_sensor_needs_panels():
    with pytest.raises(LedwallError, match=r"Add \[modules\]"):
        make_wall(panel=MODULE, video={"left": 3})
    with pytest.raises(LedwallError, match=r"no meaning for a \[matrix"):
        make_wall(matrix=MODULE, ambient={})
