import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.fpga import wall_verilog
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.boards import BOARDS, find_board
from ledwall_hdl.wall.boards.packages import package_pins
from ledwall_hdl.wall.plan.figures import plan_figures
from tests.support.boards import every_platform
from tests.support.helpers import small_panel, wall_text

OWN = """
from amaranth.build import *
from amaranth.vendor import SiliconBluePlatform

class My_Board(SiliconBluePlatform):
    device, package, default_clk, default_rst = "iCE40HX8K", "CT256", "osc", "reset"
    connectors = [Connector("J", 1, "A1 - A2")]
    resources = [
        Resource("osc", 0, Pins("J3", dir="i"), Clock(25e6)),
        Resource("reset", 0, PinsN("1", dir="i", conn=("J", 1))),
    ]
"""


def test_every_platform_that_amaranth_takes_is_a_board_with_a_name_of_its_own():
    boards = dict(every_platform())
    refused = [name for name, x in boards.items() if isinstance(x, LedwallError)]
    assert refused in ([], ["tang-mega-138k-pro-dock"])
    assert len(boards) > 90
    assert {"arty-a7-100", "ecpix5-45", "orangecrab-r0-2-85f", "de10-nano"} < boards.keys()


@pytest.mark.parametrize(
    ("name", "path"),
    [
        ("icebreaker", "amaranth_boards.icebreaker:ICEBreakerPlatform"),
        ("ulx3s-45f", "amaranth_boards.ulx3s:ULX3S_45F_Platform"),
    ],
)
def test_a_ready_row_agrees_with_its_platform(name, path):
    row, found = BOARDS[name], find_board(path)
    assert (row.chip, row.oscillator_mhz) == (found.chip, found.oscillator_mhz)
    assert (row.oscillator.pin, row.rx.pin) == (found.oscillator.pin, found.rx.pin)
    assert not row.flash or row.flash.pins == found.flash.pins


@pytest.mark.parametrize(
    ("name", "mhz", "oscillator", "rx", "button", "rams"),
    [
        ("iCESugar", 48, "35", "4", None, 30),
        ("iceSugar_Pro", 46.875, "P6", "A9", None, 56),
        ("nandland-go", 25, "15", "73", "53", 16),  # its package has no PLL
        ("versa_ecp5", 48, "P3", "C11", "T1", 108),
        ("upduino-v3", 48, None, None, None, 30),
    ],
)
def test_clock_memory_button_and_serial_port_follow_from_the_platform(
    name, mhz, oscillator, rx, button, rams
):
    wall = small_panel(board={"name": name})
    board = wall.board.kind
    assert (wall.timing.clock_mhz, board.chip.block_rams) == (mhz, rams)
    pins = [x and x.pin for x in (board.oscillator, board.rx, board.button)]
    assert pins == [oscillator, rx, button]


@pytest.mark.parametrize(
    ("name", "words"),
    [("arty_a7", "this is the arty-a7-35. For another, set [board] name to arty-a7-100"),
     ("upduino-v2", "oscillator is inside the FPGA")],
)  # fmt: skip
def test_a_guess_or_a_loose_oscillator_is_a_warning(name, words):
    assert words in " ".join(plan_figures(plan_wall(small_panel(board={"name": name})))["warnings"])


def test_a_users_class_is_found_beside_the_wall_file_and_stays_out_of_verilog(tmp_path):
    (tmp_path / "My Boards.py").write_text(OWN)
    tables = {"board": {"name": "My Boards.py:My_Board"}, "panel": {"width": 4, "height": 4}}
    (tmp_path / "wall.toml").write_text(wall_text(**tables, pins={"clk": "j_1:3"}))
    wall = load_wall(tmp_path / "wall.toml")
    board = wall.board.kind
    assert (board.title, board.oscillator_mhz, board.chip.die) == ("My_Board", 25, "hx8k")
    assert (board.button.pin, board.button.low) == ("A1", True)
    assert not any(word in wall_verilog(wall) for word in ("My Boards", "j_1"))


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("icesuger", 'Did you mean "icesugar"'),
        ("arty-a7-50", "no board"),
        ("nowhere.py:Board", "cannot load .*nowhere.py"),
        ("amaranth_boards.icesugar:Board", 'no Amaranth platform "Board"'),
        ("os:getcwd", "no Amaranth platform"),
        ("amaranth.vendor:GowinPlatform", "Amaranth refuses GowinPlatform"),
    ],
)
def test_a_name_that_is_no_board_is_explained(name, words):
    with pytest.raises(LedwallError, match=words):
        small_panel(board={"name": name})


def test_package_pins_are_those_of_the_datasheets():
    sg48 = package_pins(BOARDS["icebreaker"].chip)
    assert len(sg48) == 39
    assert not sg48 & {"1", "5", "7", "8", "22", "24", "29", "30", "33"}  # power and programming
    assert len(package_pins(BOARDS["colorlight-5a-75b-v8"].chip)) == 197
