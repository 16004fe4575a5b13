import codecs
import tomllib

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledwall_hdl import LedwallError
from ledwall_hdl.wall import load_wall, parse_wall, plan_wall
from ledwall_hdl.wall.file import ready_walls
from ledwall_hdl.wall.messages import TABLES
from tests.support.helpers import ROOT, make_wall

FORMAT_1 = ROOT / "tests/released/files/format-1.toml"
PANEL = "[panel]\nwidth = 64\nheight = 64\n"
MATRIX = "[matrix]\nwidth = 16\nheight = 8\n"
CHAINS = MATRIX + 'cell = "shift-latch"\ncells = "outside"\n'


def test_format_1_opens_whole():
    wall = load_wall(FORMAT_1)
    assert wall.model_dump(exclude_unset=True) == tomllib.loads(FORMAT_1.read_text())
    assert (wall.width, wall.height) == (96, 32)


@pytest.mark.parametrize("kind", ["outdoor", "network"])
def test_every_later_key_of_format_1_opens_whole(kind):
    path = FORMAT_1.with_name(f"format-1-{kind}.toml")
    dumped = load_wall(path).model_dump(mode="json", exclude_unset=True)
    assert dumped == tomllib.loads(path.read_text())


def test_a_matrix_of_format_1_opens_whole():
    path = FORMAT_1.with_name("format-1-matrix.toml")
    dumped = load_wall(path).matrix.model_dump(exclude_unset=True)
    assert dumped == tomllib.loads(path.read_text())["matrix"]


def test_defaults():
    panel, matrix = parse_wall(PANEL), parse_wall(MATRIX)
    assert list(panel.picture.model_dump().values()) == [12, "srgb", 16, 255, (1, 1, 1)]
    assert (matrix.picture.depth, matrix.matrix.cell) == (8, "recirculating")


@pytest.mark.parametrize("name", ready_walls())
def test_ready_walls_open_by_name(name):
    assert load_wall(name) == load_wall(ready_walls()[name])


@pytest.mark.parametrize(
    "save",
    [
        lambda text: codecs.BOM_UTF8 + text.encode(),
        lambda text: text.encode("utf-16"),
        lambda text: codecs.BOM_UTF16_BE + text.encode("utf-16-be"),
        lambda text: text.encode("utf-16-le"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: text.upper().encode(),
        lambda text: text.replace("_mhz", "-mhz").encode(),
        lambda text: ("# Fa\xe7ade\n" + text).encode("cp1252"),
    ],
)
def test_files_as_people_save_them(save, tmp_path):
    (tmp_path / "my wall.toml").write_bytes(save(FORMAT_1.read_text()))
    assert load_wall(tmp_path / "my wall.toml") == load_wall(FORMAT_1)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("[panel]\nwidht = 64\nheight = 64", ['"widht"', 'Did you mean "width"']),
        (PANEL + "[timming]", ['"timming"', "[timing]"]),
        (PANEL + "depth = 8", ['"depth"', "belongs under [picture]"]),
        (PANEL + "zzz = 8", ['"zzz"', "width, height"]),
        ("width = 64", ["at the top", "[panel] or [matrix]"]),
        ("[panel]\nwidth = 64", ["[panel] has no height"]),
        ('[panel]\nwidth = "64"\nheight = 64', ['width is "64"', "whole number"]),
        ("[panel]\nwidth = true\nheight = 64", ["width is true"]),
        ("[panel]\nwidth = 64\nheight = 31", ["height is 31", "even"]),
        ("[panel]\nwidth = 64\nheight = 128", ["height is 128", "parallel"]),
        ("panel = 5", ["must be a table"]),
        ("[[panel]]\nwidth = 64", ["must be a table"]),
        ("", ["no [panel] or [matrix]"]),
        (PANEL + MATRIX, ["either"]),
        (PANEL + "Width = 3", ["line 4", "twice"]),
        (PANEL + "scan = 8", ['Did you mean "multiplexing"', "half of height"]),
        (PANEL + "rows = 32", ['Did you mean "height"']),
        (PANEL + "led-cols = 32", ['Did you mean "width"']),
        (PANEL + "gamma = 2.2", ['"curve", under [picture]']),
        (PANEL + "[picture]\ngamma = 2.2", ['Did you mean "curve"?']),
        (PANEL + "[timing]\nrows = 2", ["belongs under [layout] or [pins] or [modules]"]),
        (PANEL + "inverted_data = True", ["line 4", "Write true"]),
        (PANEL + "inverted_data = No # as it is\n", ["Write false"]),
        (
            PANEL + "[picture]\nwhite_balance = [[1, 1, 1], [0.8, 0.8, 0.8]]",
            ["is [[1, 1, 1], [0.8, 0.8, 0.8]];"],
        ),
        (PANEL + "band_order = [0, 99]", ["is [0, 99];"]),
        (PANEL + "[[place]]\n[[place]]\nrotation = 45", ["[[place]] number 2: rotation is 45"]),
        (PANEL + "[[place]]\ncable = 0", ["number 1: cable is 0", "from 1 to 16"]),
        (PANEL + "[[place]]\nrotate = 90", ["in [[place]]", 'Did you mean "rotation"']),
        (PANEL + "[place]\nx = 0", ["Write [[place]] for each panel"]),
        ("place = [1]\n" + PANEL, ["Write [[place]] for each panel"]),
        ("place = []\n" + PANEL, ["Write [[place]] for each panel"]),
        (PANEL + "[[places]]\nx = 0", ["Did you mean [[place]]"]),
        (PANEL + "[[place]]\n[layout]\nchain = 1", ["in place of [layout]"]),
        (MATRIX + "[[place]]", ["no meaning for a [matrix]"]),
        (PANEL + "[[place]]\nunused = true", ["every [[place]] is unused"]),
        (PANEL + "[[place]]\n[[place]]\nx = 9000\ny = 9000", ["9064x9064", "count pixels"]),
        (PANEL + "[[place]]\nunused = true\n" * 65, ["65 panels", "another cable"]),
        (PANEL + "multiplexing = 25", ["multiplexing is 25", "0 to 24"]),
        (PANEL + "multiplexing = -1", ["multiplexing is -1"]),
        (PANEL + 'multiplexing = "strip"', ['Did you mean "stripe"']),
        (PANEL + "multiplexing = 10", ["QiangLiQ8", "64x64", "multiple of 10"]),
        (PANEL + 'block_columns = "1/3"', ["multiple of 3"]),
        (PANEL + "band_order = [1, 2]", ["from 0 up"]),
        (PANEL + "band_order = [[0, 1], [1]]", ["one pass"]),
        (PANEL + "band_order = []", ["band_order is []"]),
        (PANEL + "reversed_bands = [1]", ["0 to 0"]),
        (PANEL + "unused_clocks = [65]", ["65 clocks"]),
        (PANEL + "shift_length = 63", ["64 or more"]),
        (PANEL + "addresses = 16", ["32 or more"]),
        (PANEL + "row_addressing = 6", ["0 to 5", "sm5266"]),
        (PANEL + "row_addressing = 2", ["32 row addresses", '"direct" has 4']),
        (PANEL + "shift_length = 16384\n[layout]\nparallel = 3", ["3,145,728", "2,097,152"]),
        (PANEL + '[network]\naddress = "10.0.0"', ['"10.0.0"', "192.168.1.50/24"]),
        (PANEL + '[network]\naddress = "10.0.0.255"', ["not one that a device can have"]),
        (PANEL + '[network]\nmac = "01:00:00:00:00:01"', ["first of them even"]),
        (MATRIX + "[network]", ["does not go with [matrix]"]),
        (PANEL + "map = 3", ["map is 3", "path"]),
        (PANEL + 'map = "none.csv"', ['"none.csv"', "No such file"]),
        (PANEL + '[layout]\narrangement = "u"\nchain = 3', ["chain of 3", "2 equal rows"]),
        (PANEL + '[layout]\narrangement = "zigzag"', ["needs rows"]),
        (PANEL + "[layout]\nchain = 4\nrows = 2", ['"serpentine" or "zigzag"']),
        (PANEL + "[layout]\nrotation = 45", ["0, 90, 180 or 270"]),
        (PANEL + "[picture]\nwhite_balance = [1, 1]", ["red, green and blue"]),
        (PANEL + "[picture]\nwhite_balance = [1, 1, 1.5]", ["from 0 to 1"]),
        (MATRIX + "[power]\nbudget_a = 1", ["budget_a has no meaning"]),
        (PANEL + "multiplexing = false", ["multiplexing is false"]),
        (PANEL + '[picture]\ncurve = "log"', ['"log"', '"srgb"', "gamma"]),
        (PANEL + "[picture]\ncurve = nan", ["gamma"]),
        (PANEL + "[picture]\ndepth = 0", ["depth is 0", "1 to 16"]),
        (PANEL + "[picture]\nsubframes = 12", ["8 or 16"]),
        (PANEL + "[timing]\nclock_mhz = 30\nshift_mhz = 20", ["to 15", "to 40"]),
        (PANEL + "[timing]\nclock_mhz = 100\nshift_mhz = 50", ["up to 25"]),
        (PANEL + "[timing]\nclock_mhz = inf", ["clock_mhz"]),
        (PANEL + "[timing]\nblanking_ns = -1", ["blanking_ns is -1"]),
        ("[panel]\nwidth = 128\nheight = 64\n[layout]\nchain = 64", ["8192", "chain"]),
        (PANEL + '[board]\nname = "arty"', ['"arty"', '"icebreaker"']),
        (MATRIX + 'cell = "lach"', ['"lach"', '"latch"']),
        (MATRIX + 'modulation = "pulse-width"', ["not for recirculating", "latch, shift-latch"]),
        (MATRIX + 'load = "frame"', ["not for recirculating", "countdown"]),
        (MATRIX + 'cell = "latch"\nscan = "two-field"', ["not for latch"]),
        (MATRIX + 'cell = "countdown-rgb"\npixel = "mono"', ['use cell = "countdown"']),
        (MATRIX + 'cell = "countdown-rgb"\nload = "row"', ['use cell = "countdown"']),
        (MATRIX + "bands = 2", ["only for latch and shift-latch"]),
        (MATRIX + 'cell = "latch"\nbands = 3', ["8 rows", "3 equal bands"]),
        ('[matrix]\nwidth = 4\nheight = 1\nscan = "two-field"', ["two rows"]),
        (MATRIX + 'pixel = "rrgg"', ["lacks a colour"]),
        (MATRIX + "[picture]\nsubframes = 4", ["subframes has no meaning"]),
        (MATRIX + "[timing]\nshift_mhz = 8", ["shift_mhz", "whose cells are inside"]),
        (MATRIX + 'cells = "outside"\n[picture]\nbrightness = 9', ["latch or shift-latch"]),
        (MATRIX + 'cells = "outside"\nshort_planes = 2', ["only for shift-latch"]),
        (CHAINS + "short_planes = 8", ["short_planes is 8", "only 8 planes"]),
        (CHAINS + 'short_planes = 1\nmodulation = "pulse-width"', ["has no planes"]),
        (CHAINS + "panel_width = 5", ["whole panels of 5"]),
        (PANEL + "[camera]", ["has no shutter", '"1/500"']),
        (PANEL + "[camera]\nshutter = 500", ['Did you mean "1/500"?']),
        (PANEL + '[camera]\nshutter = ["1/50", "1/0"]', ['shutter is "1/0"', "seconds"]),
        (PANEL + "[camera]\nshutter = nan", ["shutter is NaN"]),
        (PANEL + "[camera]\nshutter = []", ["list of up to 6"]),
        (PANEL + "[camera]\nshutter = 1/500", ["not valid TOML", "quotes"]),
        (PANEL + "[camera]\nshutter = 0.002\nmin_lit = 65", ["min_lit is 65", "such as 0.65"]),
        (PANEL + "[timing]\nrefresh_hz = 0", ["refresh_hz is 0"]),
        (PANEL + "[timing]\npulse_loss_ns = -5", ["pulse_loss_ns is -5"]),
        (MATRIX + "[camera]\nshutter = 0.002", ["[camera] has no meaning"]),
        (MATRIX + "[timing]\nrefresh_hz = 120", ["refresh_hz has no meaning"]),
        (MATRIX + "[modules]\nsync = true", ["sync has no meaning"]),
        ("version = 2\n" + PANEL, ["later ledwall-hdl"]),
        ("[panel]\nwidth: 64", ["not valid TOML", "line 2"]),
        ("a = " + "[" * 5000, ["not valid TOML"]),
        ("a = " + "9" * 5000, ["not valid TOML"]),
    ],
)
def test_a_mistake_gets_one_line_with_cause_and_cure(text, words):
    with pytest.raises(LedwallError) as caught:
        parse_wall(text)
    assert "\n" not in str(caught.value)
    for word in words:
        assert word in str(caught.value)


@pytest.mark.parametrize(
    ("content", "words"),
    [(b"\x89PNG\0\0", "not a text file"), (b"#" * (2 << 20), "too large")],
    ids=["binary", "huge"],
)
def test_other_files_are_refused(content, words, tmp_path):
    (tmp_path / "wall.toml").write_bytes(content)
    with pytest.raises(LedwallError, match=f"wall.toml: .*{words}"):
        load_wall(tmp_path / "wall.toml")


def test_missing_file_suggests_a_ready_wall(tmp_path):
    with pytest.raises(LedwallError, match="Did you mean icebreaker"):
        load_wall("icebraker")
    with pytest.raises(LedwallError, match="cannot read"):
        load_wall(tmp_path)


_KEYS = [(name, key) for name, table in TABLES.items() for key in table.model_fields]


@settings(max_examples=600)
@given(
    st.sampled_from(_KEYS),
    st.integers(-2, 5000)
    | st.floats(-1, 1e10)
    | st.text("ab\n", max_size=3)
    | st.lists(st.booleans())
    | st.lists(st.integers(-1, 4) | st.lists(st.integers(0, 3))),
)
def test_any_value_is_planned_or_explained(place, value):
    tables = {"panel": {"width": 8, "height": 4}}
    tables.setdefault(place[0], {})[place[1]] = value
    if "place" in tables:
        tables["place"] = [tables["place"]]
    try:
        outcome = plan_wall(make_wall(**tables)).refresh_hz >= 1
    except LedwallError as error:
        outcome = "\n" not in str(error)
    assert outcome
