import json
import os
import re
import subprocess
import sys

import numpy as np
import pytest
from amaranth import Module
from PIL import Image, ImageSequence

from ledwall_hdl.blocks.ram_scanned.plane_selector import PlaneSelector
from ledwall_hdl.cli import main
from ledwall_hdl.fpga import wall_verilog
from ledwall_hdl.light import draw_test_card
from ledwall_hdl.wall import load_wall
from tests.support.films import save_animation
from tests.support.helpers import ROOT, noise, small_panel, wall_text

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


def test_sim_of_an_animation_is_animated(capsys):
    pictures = [noise(small_panel(8, 4), n) for n in range(3)]
    save_animation("in.gif", pictures, [50, 200, 70])
    assert main(["sim", "wall.toml", "--picture", "in.gif", "-o", "out", "--frames", "2"]) == 0
    assert "2 frames; --frames takes more" in capsys.readouterr().out
    with Image.open("out/measured.png") as measured, Image.open("out/preview.png") as preview:
        assert np.array_equal(
            [np.asarray(x) for x in ImageSequence.Iterator(measured)], pictures[:2]
        )
        assert [x.info["duration"] for x in ImageSequence.Iterator(preview)] == [50, 200]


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


@pytest.mark.parametrize("name", ["icebreaker-camera", "icebreaker-leds"])
def test_plan_prints_and_draws_banding_against_the_shutter(name, capsys):
    assert main(["plan", name, "--json"]) == 0
    banding = json.loads(capsys.readouterr().out)["banding"]
    assert main(["plan", name, "--banding", "plot.png"]) == 0
    lines = re.findall(r"^(1/\d+) s +([\d.]+)% *(#*)", capsys.readouterr().out, re.M)
    assert {x: float(share) / 100 for x, share, _ in lines} == pytest.approx(banding, abs=0.005)
    bars = [len(bar) for *_, bar in sorted(lines, key=lambda line: banding[line[0]])]
    assert bars == sorted(bars) != bars[::-1]
    # The curve is blue. Its last point, at 1/4000 s, is above its first.
    y, x = np.nonzero(np.ptp(picture_in("plot.png"), axis=-1) > 150)
    assert y[x.argmax()] < y[x.argmin()]


def test_sim_reports_banding_and_what_real_chips_do(here, capsys):
    (here / "wall.toml").write_text(
        wall_text(panel={"width": 16, "height": 14}, picture={"depth": 4})
    )
    assert main(["sim", "wall.toml", "--greys", "--shutter", "1/30000"]) == 0
    measured = json.loads((here / "build/sim/wall/report.json").read_text())["measured"]
    printed = capsys.readouterr().out
    assert f"Banding is {measured['banding']['1/30000']:.0%} at 1/30000 s." in printed
    assert f"ghost is {measured['worst_ghost']:.3%} of full light" in printed
    assert f"off by {measured['worst_grey_error']:.0%}" in printed


def test_verilog_is_written_under_its_name(here, capsys):
    assert main(["verilog", "wall.toml", "-o", "new/sign.v", "--name", "sign", "--template"]) == 0
    assert "shifting at 24 MHz" in capsys.readouterr().out
    assert "sign sign_0 (" in (here / "new/sign.vh").read_text()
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
        ("verilog -o x.v", "Give one of"),
        ("verilog wall.toml --part dimmer -o x.v", "Give one of"),
        ("verilog wall.toml -p depth=3 -o x.v", "-p is for a --part"),
        ("verilog wall.toml -o x.vh --template", "two files"),
        ("verilog --part row-scaner -o new/x.v", "Did you mean row-scanner"),
        ("verilog --part row-scanner -p depth=3 -o x.v", "It has height"),
        ("verilog --part row-scanner -p height=0 -o x.v", "from 1 to 1024"),
        ("verilog --part row-scanner -p height -o x.v", "from 1 to 1024"),
        ("verilog --part countdown -p load=up -o x.v", "row, frame"),
        ("verilog --part field-scanner -p height=1 -o x.v", "2 or more"),
        ("verilog --part field-scanner -p height=1 -o x.v", "height of 2"),
        ("sim wall.toml --shutter 1000", "such as 1/1000"),
        ("send wall.toml --to port", "Missing argument 'FILE'"),
        ("send wall.toml - --size 99999x5 --to port", "8192"),
        ("send wall.toml - --fps nan --to port", "not a number"),
        ("send wall.toml - --loop --to port", "cannot be read again"),
        ("send wall.toml a.gif --fps 5 --to port", "for raw frames"),
        ("send icebreaker-leds --brightness 5 --to port", "no meaning for a [matrix]"),
        ("send wall.toml --brightness 5 --to 127.0.0.1", "DDP has no brightness"),
        ("send wall.toml --brightness 5 --to 127.0.0.1,127.0.0.1", "--grid"),
        ("sim wall.toml --listen --vcd", "none of"),
        ("sim wall.toml --listen 65536", "from 1 to 65535"),
        ("sim icebreaker-leds --listen", "[panel] alone"),
        ("verilog wall.toml --role adapter -o x.v", "no [modules]"),
        ("verilog wall.toml -o wall.toml", "is the wall file itself"),
        ("verilog wall.toml -o ./new/../wall.toml", "is the wall file itself"),
        ("verilog wall.toml -o - --template", "prints one file"),
        ("plan wall.toml -o wall.toml", "is the wall file itself"),
        ("plan wall.toml -o wall.svg", "PNG"),
        ("plan wall.toml -o wall.png --banding plot.svg", "--banding is plot.svg"),
        ("plan wall.toml -o wall.png --banding ./wall.png", "the same file"),
        ("sim wall.toml --greys --picture in.png", "a picture of its own"),
        ("plan icebreaker-leds -o wall.png", "no panels"),
        ("edid wall.toml -o edid.bin", "no [modules]"),
        ("sim wall.toml --panels icebreaker-leds", "need a [panel]"),
        ("new wall.toml", "exists"),
        ("build icebreaker --play none.gif", "none.gif"),
        ("new a.toml --board arty", "colorlight-5a-75b-v8"),
        ("new a.toml --rpi=--led-rows=x", "--led-rows needs a number"),
        ("new a.toml --rpi=--led-rows=31", "height is 31"),
        ("send wall.toml none.jpg --to port", "no such file"),
    ],
)
def test_a_mistake_is_one_line_and_writes_nothing(command, words, here, capsys):
    assert main(command.split()) != 0
    out, err = capsys.readouterr()
    assert (out, err.count("\n")) == ("", 1)
    assert words in err
    assert os.listdir(here) == ["wall.toml"]
    assert (here / "wall.toml").read_text() == SMALL


def test_verilog_goes_to_standard_output(here, capsys):
    assert main(["verilog", "wall.toml", "-o", "-"]) == 0
    assert capsys.readouterr().out == wall_verilog(load_wall("wall.toml"))
    assert os.listdir(here) == ["wall.toml"]


def test_sim_of_the_probe_walks_one_dot_through_the_panels_own_map(here):
    panel, board = {"width": 4, "height": 4, "multiplexing": "Stripe"}, {"pattern": "probe"}
    (here / "wall.toml").write_text(wall_text(panel=panel, picture={"depth": 2}, board=board))
    assert main(["sim", "wall.toml", "-o", "out", "--frames", "10"]) == 0
    with Image.open("out/measured.png") as film:
        frames = [np.asarray(x) for x in ImageSequence.Iterator(film)]
    due = [[[y, x]] for y in (1, 0, 3) for x in range(4)][:10]
    assert [np.argwhere(x.any(axis=-1)).tolist() for x in frames] == due
    assert [x.max(axis=(0, 1)).tolist() for x in frames[:2]] == [[255] * 3, [255, 0, 0]]


@pytest.mark.parametrize(
    ("panel", "layout", "due"),
    [
        ({"color_order": "gbr"}, {}, lambda x: x[..., [2, 0, 1]]),
        ({"inverted_data": True}, {}, lambda x: 255 - x),
        ({"driver": "fm6126a"}, {}, lambda x: 0 * x),
        ({}, {"rotation": 180}, lambda x: x[::-1, ::-1]),
        ({"height": 8}, {}, lambda x: np.concatenate([x[:2], 0 * x[:2], x[2:], 0 * x[2:]])),
    ],
)
def test_sim_shows_what_other_panels_make_of_a_wall_file(panel, layout, due, here):
    picture = noise(small_panel(8, 4))
    Image.fromarray(picture).save("in.png")
    other = wall_text(panel={"width": 8, "height": 4, **panel}, layout=layout)
    (here / "real.toml").write_text(other)
    assert (
        main(["sim", "wall.toml", "--picture", "in.png", "--panels", "real.toml", "-o", "."]) == 0
    )
    assert np.array_equal(picture_in("measured.png"), due(picture))


def test_other_panels_name_the_rule_that_the_pins_break(here, capsys):
    (here / "real.toml").write_text(wall_text(panel={"width": 8, "height": 4, "row_addressing": 3}))
    assert main(["sim", "wall.toml", "--panels", "real.toml"]) == 0
    assert "break one of its rules" in capsys.readouterr().out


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
