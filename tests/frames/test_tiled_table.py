import pytest
from amaranth import Module, Signal
from amaranth.hdl import Fragment

from ledwall_hdl.frames.tiled_table import look_up_tiled
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import small_panel


@pytest.mark.parametrize("multiplexing", [0, 4])
@pytest.mark.parametrize("turns", [(0, 180, 0, 180), (0, 90, 180, 270), (90, 90, 270, 90)])
def test_panels_turned_every_way_need_far_less_rom_than_they_have_pixels(turns, multiplexing):
    places = [{"x": 64 * (n % 2), "y": 64 * (n // 2), "rotation": x} for n, x in enumerate(turns)]
    wall = small_panel(64, 64, place=places, panel={"multiplexing": multiplexing})
    plan, m = plan_wall(wall), Module()
    table = plan.shift_map().row * plan.schedule.timing.columns + plan.shift_map().column
    look_up_tiled(m, table, [x.area for x in wall.cabling.shown], Signal(7), Signal(7), 1)
    roms = [inner.origins[0] for inner, *_ in Fragment.get(m, None).subfragments]
    assert 0 < sum(rom.depth for rom in roms) <= table.size / 8
