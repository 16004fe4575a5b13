import numpy as np
import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.simulation import simulate
from ledwall_hdl.wall import load_wall
from tests.support.helpers import ROOT, noise, wall_text

CLEAN = (ROOT / "tests/released/files/format-1-map.csv").read_text()


def load(folder, content, width=2, height=2, **keys):
    (folder / "Maps").mkdir(exist_ok=True)
    data = content if isinstance(content, bytes) else content.encode()
    (folder / "Maps/My_panel-é.CSV").write_bytes(data)
    panel = {"width": width, "height": height, "map": "Maps/My_panel-é.CSV", **keys}
    picture = {"depth": 3, "curve": "linear"}
    (folder / "wall.toml").write_text(wall_text(panel=panel, layout={"chain": 2}, picture=picture))
    return load_wall(folder / "wall.toml")


@pytest.mark.parametrize(
    "content",
    [
        CLEAN,
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n"),
        CLEAN.replace("\n", "\n\n,,,\n"),
        CLEAN.replace(",", ";"),
        CLEAN.replace(",", "\t"),
        CLEAN.replace(",", " "),
        CLEAN.replace(",", " , "),
        CLEAN.replace("\n", ",\n"),
        CLEAN.upper().replace("_", "-"),
        "My panel, revision 2\n# a comment\n" + CLEAN,
        "sep=;\n" + CLEAN.replace(",", ";"),
        CLEAN.split("\n", 1)[1],
        '"note","shift_y","Shift X","y","x"\n,0,3,0,0\n,0,0,0,1.0\n"a, b",1,1,1,0\n,1,3,1,"1"',
    ],
    ids=range(15),
)
def test_maps_as_people_save_them(content, tmp_path):
    found = load(tmp_path, content).panel.panel_map
    assert (found.shift_x.tolist(), found.shift_y.tolist()) == ([[3, 0], [1, 3]], [[0, 0], [1, 1]])
    assert (found.length, found.addresses) == (4, 1)


@pytest.mark.parametrize(
    ("content", "keys", "words"),
    [
        ("", {}, "no pixels"),
        (b"\0\1\2\0\0", {}, "not a text file"),
        (CLEAN.replace("shift_y", "row"), {}, "line 1 has the columns"),
        (CLEAN.replace("1,0,0,0", "1,0,0"), {}, 'line 3: shift_y is ""'),
        (CLEAN.replace("1,0,0,0", "1,0,-1,0"), {}, 'line 3: shift_x is "-1"'),
        (CLEAN.replace("1,0,0,0", "1,0,1.000,0"), {}, "line 3: shift_x"),
        (CLEAN.replace("1,0,0,0", "1,0,99999,0"), {}, "line 3.*to 16383"),
        (CLEAN.replace("1,0,0,0", "1,0,3,0"), {}, r"lines 2 and 3.*shift position \(3, 0\)"),
        (CLEAN + "1,0,2,0", {}, r"lines 3 and 6.*pixel \(1, 0\)"),
        (CLEAN + "2,0,2,0", {}, r"2x2 panel: line 6 has pixel \(2, 0\)"),
        (CLEAN.replace("1,0,0,0", "#N/A,0,0,0"), {}, 'line 3: x is "#N/A"'),
        ("7,0,0,3,0", {}, "line 1 has 5 values"),
        (CLEAN, {"width": 3}, r"no line for pixel \(2, 0\)"),
        (CLEAN, {"multiplexing": 1}, "both a map and multiplexing"),
        (CLEAN, {"upside_down": True}, "both a map and upside_down"),
        ("#" * (9 << 20), {}, "over 8 MiB"),
    ],
    ids=range(16),
)
def test_a_faulty_map_is_explained(content, keys, words, tmp_path):
    with pytest.raises(LedwallError, match=words):
        load(tmp_path, content, **keys)


def test_any_map_shows_with_its_unused_positions(tmp_path):
    positions = np.random.default_rng(1).permutation(9 * 6)
    lines = [f"{n % 5},{n // 5},{at % 9},{at // 9}" for n, at in enumerate(positions[:30])]
    wall = load(tmp_path, "\n".join(lines), 5, 6, shift_length=11)
    result = simulate(wall, noise(wall))
    assert result.faults == []
    assert result.report["plan"]["shift_length"] == 22
