import json
import os
import subprocess
import sys

import numpy as np
import pytest
from amaranth import Module
from PIL import Image

from ledwall_hdl.blocks.plane_selector import PlaneSelector
from ledwall_hdl.cli import main
from ledwall_hdl.light import draw_test_card
from tests.helpers import ROOT, noise, small_panel, wall_text

SMALL = wall_text(panel={"width": 8, "height": 4}, picture={"depth": 8, "curve": "linear"})


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "wall.toml").write_text(SMALL)
    return tmp_path


def picture_in(path):
    with Image.open(path) as image:
        return np.asarray(image)


def test_sim_shows_the_card_and_says_where_the_results_are(here, capsys):
    assert main(["sim", "wall.toml"]) == 0
    folder = here / "build/sim/wall"
    assert sorted(os.listdir(folder)) == ["measured.png", "preview.png", "report.json"]
    assert (picture_in(folder / "measured.png") == draw_test_card(8, 4)).all()
    assert json.loads((folder / "report.json").read_text())["faults"] == []
    assert "build/sim/wall/preview.png" in capsys.readouterr().out


def test_sim_of_a_picture_returns_it(here):
    picture = noise(small_panel(8, 4))
    Image.fromarray(picture).save("in.png")
    assert main(["sim", "wall.toml", "--picture", "in.png", "-o", "out", "--vcd"]) == 0
    assert (picture_in("out/measured.png") == picture).all()
    assert (here / "out/waves.vcd").exists()


def test_sim_fails_if_the_light_is_wrong(monkeypatch, capsys):
    def top_plane_only(self, platform):
        m = Module()
        m.d.comb += self.bit.eq(self.level[-1])
        return m

    monkeypatch.setattr(PlaneSelector, "elaborate", top_plane_only)
    assert main(["sim", "wall.toml", "-o", "out"]) == 1
    assert "LEDs have the wrong light" in capsys.readouterr().err
    assert set(picture_in("out/measured.png").ravel()) == {0, 255}


def test_plan_as_text_and_as_json(capsys):
    assert main(["plan", "icebreaker", "--json"]) == 0
    figures = json.loads(capsys.readouterr().out)
    assert main(["plan", "icebreaker"]) == 0
    assert f"{figures['refresh_hz']:.1f} Hz" in capsys.readouterr().out


def test_verilog_is_written_under_its_name(here):
    assert main(["verilog", "wall.toml", "-o", "new/sign.v", "--name", "sign"]) == 0
    assert "module sign(" in (here / "new/sign.v").read_text()


@pytest.mark.parametrize(
    ("command", "words"),
    [
        ("sim nowhere.toml", "no wall file nowhere.toml"),
        ("sim wall.toml --picture none.jpg", "none.jpg: there is no such file"),
        ("sim wall.toml --picture wall.toml", "no known picture format"),
        ("sim wall.toml -o wall.toml", "it is a file"),
        ("sim wall.toml -o wall.toml/below", "cannot write"),
        ("sim wall.toml --engine fast", "'amaranth', 'cxxrtl'"),
        ("compare --height 7", "Use 8"),
        ("sim", "Missing argument"),
        ("simm wall.toml", "No such command"),
        ("verilog wall.toml -o new/x.v --name 9", "cannot name"),
        ("verilog wall.toml -o .", "is a folder"),
        ("send wall.toml none.jpg --to port", "no such file"),
    ],
)
def test_a_mistake_is_one_line_and_writes_nothing(command, words, here, capsys):
    assert main(command.split()) != 0
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert words in err
    assert os.listdir(here) == ["wall.toml"]


def test_progress_on_a_terminal_reaches_the_end():
    screen, terminal = os.openpty()
    command = [sys.executable, "-m", "ledwall_hdl", "sim", "wall.toml"]
    subprocess.run(command, stderr=terminal, check=True, env={**os.environ, "TERM": "xterm"})
    shown = os.read(screen, 1 << 16).decode(errors="replace")
    os.close(screen)
    os.close(terminal)
    assert "Simulating" in shown
    assert "100%" in shown


def test_a_testbench_reports_a_bad_picture_like_the_command():
    command = [sys.executable, ROOT / "sim/hub75.py", "--", "-no such.jpg"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 1
    assert done.stderr.startswith("ledwall: cannot read the picture -no such.jpg")
