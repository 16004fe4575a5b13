import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.plan.board.fit import require_fit
from ledwall_hdl.wall.plan.board.wiring import board_wiring
from tests.support.helpers import small_panel
from tests.support.matrices import matrix_wall, outside_wall

PINS = {"rgb": "46 44 42 45 43 38", "addr": "34 31 27 25 23", "clk": "26", "lat": "28", "oe": "32"}


def sugar(height=4, board=None, tables=None, **pins):
    pins = {key: x for key, x in (PINS | pins).items() if x is not None}
    board = {"name": "icesugar", **(board or {})}
    return small_panel(4, height, board=board, pins=pins, **(tables or {}))


def test_pins_are_of_the_package_or_of_a_connector_in_any_spelling():
    written = {"rgb": [46, 44, "42, 45", 43, 38], "clk": 26, "lat": " PMOD_0:1 ", "addr": "34"}
    assert board_wiring(plan_wall(sugar(**written))) == {
        **{"rgb": ["46", "44", "42", "45", "43", "38"], "addr": ["34"], "idle": []},
        **{"clk": ["26"], "lat": ["10"], "oe": ["32"], "oscillator": ["35"], "rx": ["4"]},
    }


def test_an_upduino_takes_its_crystal_on_a_spare_pin_of_its_flash():
    wall = sugar(board={"name": "upduino-v3", "oscillator_mhz": 12}, oscillator=20, rx=21)
    assert board_wiring(plan_wall(wall))["oscillator"] == ["20"]


def test_a_ready_board_keeps_its_own_pins_for_the_keys_that_are_left_out():
    wiring = board_wiring(plan_wall(small_panel(pins={"oe": "pmod_2:1", "button": ""})))
    assert (wiring["oe"], wiring["clk"], wiring["button"]) == (["27"], ["32"], [])


def test_outside_cells_take_the_pmod_pins_in_turn():
    wiring = board_wiring(plan_wall(load_wall("icebreaker-192x144")))
    first = [f"pmod_{n}:{pin}" for n in (0, 1) for pin in (1, 2, 3, 4, 7, 8, 9, 10)]
    assert [x for key in ("data", "shift", "latch", "oe") for x in wiring[key]] == first[:15]
    moved = board_wiring(plan_wall(outside_wall("latch", 8, 8, 4, pins={"shift": "pmod_0:2"})))
    assert (moved["data"], moved["shift"]) == (["4", "47", "45"], ["2"])


@pytest.mark.parametrize(
    ("addressing", "height", "needed"),
    [("binary", 2, 0), ("binary", 34, 5), ("direct", 8, 4), ("ab-shift", 64, 2),
     ("ac-shift", 4, 3), ("abc-step", 64, 3), ("sm5266", 16, 3), ("sm5266", 64, 5)],
)  # fmt: skip
def test_a_panel_needs_only_the_address_pins_that_it_uses(addressing, height, needed):
    def plan(count):
        addr, panel = " ".join(PINS["addr"].split()[:count]), {"row_addressing": addressing}
        return plan_wall(sugar(height, tables={"panel": panel}, addr=addr))

    require_fit(plan(needed))
    if needed:
        with pytest.raises(LedwallError, match=rf"addr has {needed - 1} pins.* needs {needed}"):
            require_fit(plan(needed - 1))


def test_a_matrix_of_many_short_bands_needs_no_block_ram():
    require_fit(plan_wall(matrix_wall("latch", 1, 24, 16, "mono", matrix={"bands": 24})))


MODULE = {"board": {"name": "ulx3s-25f"}, "modules": {}, "timing": {"clock_mhz": 50}}


@pytest.mark.parametrize(
    ("wall", "words"),
    [
        (lambda: sugar(clk="99"), "clk: pin 99 is no input or output of the ICESugar"),
        (lambda: sugar(clk="1"), "pin 1 is no input or output"),
        (lambda: sugar(board={"name": "arty-a7-35"}), "pin 46 is no input.* named like E3"),
        (lambda: sugar(board={"name": "arty-a7-35"}, rgb="A1 A3 A4 A5 A6 Z9"), "pin Z9 is no"),
        (lambda: sugar(clk="28"), "lat: pin 28 is given twice, the first time for clk"),
        (lambda: sugar(clk="pmod_1:1"), r"clk: pin pmod_1:1, which is 46, is given twice"),
        (lambda: sugar(clk="pmod_7:1"), 'no connector pin "pmod_7:1". Its connectors are pmod_0'),
        (lambda: sugar(clk="35"), "pin 35 is taken by the oscillator"),
        (lambda: sugar(clk="4"), r"taken by the serial port, which \[pins\] rx would move"),
        (lambda: sugar(clk="16"), "pin 16 is the flash's"),
        (lambda: sugar(clk="26 21"), "clk has 2 pins, and the wall needs 1"),
        (lambda: sugar(rgb="46 44 42 45 43 38 21"), "rgb has 7 pins.* 6: R1"),
        (lambda: sugar(tables={"layout": {"parallel": 2}}), "rgb has 6 pins.* 12: R1"),
        (lambda: sugar(clk=None, oe=None), r"Give \[pins\] clk, oe\."),
        (lambda: sugar(shift="21"), r"shift is no wire of this wall"),
        (lambda: sugar(oscillator="21"), r"Give both \[pins\] oscillator and"),
        (
            lambda: sugar(board={"name": "upduino-v3", "oscillator_mhz": 12}, rx=21),
            "needs that oscillator's pin",
        ),
        (lambda: sugar(board={"name": "upduino-v3"}), r"no serial port. Give \[pins\] rx"),
        (lambda: sugar(tables={"ambient": {}}), r"Give \[pins\] sensor"),
        (lambda: small_panel(pins={"clk": "pmod_1:8"}), "taken by the board's usual lat"),
        (lambda: small_panel(pins={"clk": "gpio_0:9+"}, **MODULE), "is the link's"),
        (lambda: small_panel(board={"name": "tang-nano-9k"}, pins={"oe": 80}), "only 1.8 V"),
        (lambda: small_panel(board={"name": "tang-nano-9k"}, pins={"oe": 21}), "no input or"),
        (lambda: small_panel(pins={"clk": "26]; exit"}), "it must be package pins or"),
        (lambda: outside_wall("recirculating", 8, 4, 4), "its 30 wires, and the iCEBreaker has 24"),
        (lambda: outside_wall("latch", 192, 144, 4, {"bands": 6}), "and the matrix has 27,648"),
    ],
)
def test_a_wrong_or_doubled_pin_gets_a_message(wall, words):
    with pytest.raises(LedwallError, match=words):
        require_fit(plan_wall(wall()))
