import numpy as np
import pytest
from PIL import ImageColor

from ledwall_hdl.cli import main
from ledwall_hdl.simulation import simulate
from ledwall_hdl.wall import plan_wall
from ledwall_hdl.wall.drawing.patterns import start_picture
from ledwall_hdl.wall.drawing.picture import CABLE_COLORS, wall_picture
from ledwall_hdl.wall.drawing.text import wall_drawing
from tests.support.helpers import small_panel, wall_text

NUMBERS = {"pattern": "numbers"}
BENT = [
    {"x": 16},
    {"rotation": 90},
    {"cable": 3, "x": 16, "y": 16, "rotation": 180},
    {"unused": True},
]


def test_the_text_has_each_panels_place_name_and_input():
    assert wall_drawing(small_panel(32, 16, place=BENT)).split("\n")[:11] == [
        "+---------+---------+",
        "|         |         |",
        "|         |   1-1  <|",
        "|         |         |",
        "|   1-2   +---------+",
        "|         |         |",
        "|         |>  3-1   |",
        "|    ^    |         |",
        "+---------+---------+",
        "Cable 1: controller > 1-1 at 16,0 > 1-2 at 0,0 turned 90 > 1-3 unused",
        "Cable 3: controller > 3-1 at 16,16 turned 180",
    ]


def test_a_wall_too_wide_for_a_terminal_gets_its_cables_alone():
    assert wall_drawing(small_panel(layout={"chain": 64})).startswith(
        "Cable 1: controller > 1-1 at 252,0"
    )


def test_the_picture_has_each_cable_beside_its_panels():
    image = np.asarray(wall_picture(small_panel(32, 16, place=BENT)))
    first, second, third = (
        np.argwhere((image == ImageColor.getrgb(color)).all(axis=-1)) for color in CABLE_COLORS[:3]
    )
    assert (len(second), len(first) > 1000) == (0, True)
    assert third[:, 0].min() > len(image) / 2 > first[:, 0].min()


def test_plan_draws_and_says_whether_the_wall_fits(tmp_path, capsys):
    text = wall_text(panel={"width": 32, "height": 16}, place=BENT, board={"name": "icebreaker"})
    (tmp_path / "wall.toml").write_text(text)
    assert main(["plan", str(tmp_path / "wall.toml"), "-o", str(tmp_path / "a/wall.png")]) == 0
    printed = capsys.readouterr().out
    assert all(x in printed for x in ("does not fit the iCEBreaker", "pins for one cable", "3-1"))
    assert (tmp_path / "a/wall.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.parametrize("size", [(32, 16), (16, 16), (64, 32), (40, 20)])
def test_each_panels_number_differs_and_shows_which_way_is_up(size):
    picture = start_picture(
        plan_wall(small_panel(*size, layout={"chain": 11, "parallel": 2}, board=NUMBERS))
    )
    panels = [x for row in np.vsplit(picture, 2) for x in np.hsplit(row, 11)]
    assert len({x.tobytes() for x in panels}) == 22
    assert all((x[0] == 255).all() and (x[-1] != 255).any() for x in panels)


def test_a_number_reads_as_the_plan_names_it():
    picture = start_picture(plan_wall(small_panel(32, 16, layout={"chain": 2}, board=NUMBERS)))[
        2:-2, 2:30, 0
    ]
    lines = ["".join(" #"[x // 255] for x in line).strip() for line in picture if line.any()]
    assert lines == [
        "#", "###", "# # #", "#", "#",
        "#     ###", "##       #", "#  ## ###", "#     #", "###    ###",
    ]  # fmt: skip


def test_a_simulation_shows_the_numbers():
    wall = small_panel(8, 10, 1, layout={"chain": 2}, board=NUMBERS)
    assert np.array_equal(simulate(wall).measured, start_picture(plan_wall(wall)))
