import os

import pytest

from ledwall_hdl.cli import main
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.boards import BOARDS
from ledwall_hdl.wall.plan.figures import plan_figures
from tests.support.commands import running


@pytest.mark.parametrize("board", [None, "ulx3s_Module", *BOARDS])
def test_a_new_file_is_commented_cautious_and_fits_its_board(board, tmp_path):
    path = tmp_path / "new folder/my wall.toml"
    assert main(["new", str(path), *(["--board", board] if board else [])]) == 0
    figures = plan_figures(plan_wall(load_wall(path)))
    assert (figures["fits_board"], figures["warnings"]) == (True if board else None, [])
    assert figures["shift_mhz"] <= 15
    assert figures["shortest_pulse_ns"] >= 60
    assert path.read_text().count("#") > 15


def test_a_link_to_nowhere_is_not_written_through(tmp_path):
    (tmp_path / "wall.toml").symlink_to(tmp_path / "elsewhere")
    assert main(["new", str(tmp_path / "wall.toml")]) == 1
    assert not (tmp_path / "elsewhere").exists()


def interview(folder, answers):
    screen, terminal = os.openpty()
    with running("new", "wall.toml", cwd=folder, stdin=terminal, stdout=terminal) as process:
        os.write(screen, "".join(f"{answer}\n" for answer in answers).encode())
        assert process.wait(60) == 0
    os.set_blocking(screen, False)
    shown = os.read(screen, 1 << 16).decode()
    os.close(screen)
    os.close(terminal)
    return load_wall(folder / "wall.toml"), shown


def test_on_a_terminal_it_asks_for_the_label_until_each_answer_will_do(tmp_path):
    answers = "big", "80*40", "1/7", "10S", "SM16380SC", "ICN2037BP", "FM6124", "DP32020A"
    wall, shown = interview(tmp_path, answers)
    assert (wall.width, wall.height, wall.panel.panel_map.addresses) == (80, 40, 10)
    assert (wall.panel.driver, wall.panel.addressing_name) == ("icn2037bp", "abc-step")
    assert plan_figures(plan_wall(wall))["warnings"] == []
    assert all(x in shown for x in ("not a size", "1/20 or 1/10", "self-PWM", "column chip"))


def test_a_self_pwm_panel_with_as_many_scan_lines_as_rows_keeps_its_chips_defaults(tmp_path):
    wall, shown = interview(tmp_path, ["128x64", "64S", "DP3364S", "DP32020A"])
    assert (wall.panel.panel_map.addresses, wall.panel.panel_map.length) == (64, 64)
    assert (wall.picture.depth, wall.timing.row_clock_mhz) == (13, 1)
    assert "Warning" not in shown
    assert "[camera]" not in (tmp_path / "wall.toml").read_text()


def test_enter_alone_takes_a_common_panel(tmp_path):
    wall, _ = interview(tmp_path, [""] * 4)
    assert (wall.width, wall.height, wall.panel.panel_map.addresses) == (64, 32, 16)


@pytest.mark.parametrize(("board", "mhz"), [("iCESugar", 33), ("icesugar_nano", 12)])
def test_a_file_for_any_platform_has_its_clock_and_asks_for_pins(board, mhz, tmp_path, capsys):
    assert main(["new", str(tmp_path / "wall.toml"), "--board", board]) == 0
    assert "Give [pins] rgb, addr, clk, lat, oe" in capsys.readouterr().out
    assert load_wall(tmp_path / "wall.toml").timing.clock_mhz == mhz
