"""Which frame store each source gets."""

import pytest

from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.plan.board.fit import as_built
from ledwall_hdl.wall.plan.links import plan_store
from tests.support.helpers import make_wall, small_panel

CARD = {"network": {}, "board": {"name": "colorlight-5a-75b-v8"}, "timing": {"clock_mhz": 50}}
SERIAL = {"ports": {"serial": True}}


@pytest.mark.parametrize(
    ("wall", "frames"),
    [
        (small_panel(64, 64, 12), 2),
        (small_panel(64, 64, 12, ports={"wishbone": True}), 3),
        (small_panel(64, 64, 12, **SERIAL), 2),  # the queue holds a refresh's pixels
        (small_panel(64, 64, 15, **SERIAL), 3),
        (small_panel(256, 64, 15, **SERIAL), 2),  # the iCEBreaker has room for no more
        (small_panel(128, 64, **CARD), 3),
        (small_panel(64, 32, layout={"parallel": 8}, **CARD), 2),
        (small_panel(128, 64, network={}), 3),
        (small_panel(256, 64, network={}), 2),
        (load_wall("ulx3s-module"), 3),
        (make_wall(matrix={"width": 4, "height": 2}), None),
        (make_wall(matrix={"width": 4, "height": 2, "cell": "latch"}, **SERIAL), None),
    ],
)
def test_a_source_that_cannot_wait_has_a_third_buffer_if_there_is_room(wall, frames):
    store = plan_store(plan_wall(wall))
    assert (store and store.frames) == frames


@pytest.mark.parametrize(("name", "buffers"), [("icebreaker", 2), ("icebreaker-leds", 3)])
def test_a_board_has_its_serial_port_whatever_the_file_says(name, buffers):
    assert plan_store(as_built(plan_wall(load_wall(name)))).buffers == buffers
