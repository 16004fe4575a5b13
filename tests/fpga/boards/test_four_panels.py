"""The largest wall that an iCEBreaker holds, with a map, chip commands and a current budget."""

import numpy as np
import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.fpga import build_bitstream
from ledwall_hdl.light import draw_test_card
from ledwall_hdl.light.dimming import dimmed_time_on
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.wall import plan_wall
from ledwall_hdl.wall.plan.current import Current
from tests.support import peer
from tests.support.helpers import make_wall, srgb_levels
from tests.support.netlist import PANEL_PINS, Netlist, logged_trace
from tests.support.tools import needs_verilator
from tests.support.waveforms import HUB75_PORTS


@pytest.mark.long
@needs_verilator
def test_netlist_shows_the_card_within_its_budget(tmp_path):
    timing = {"clock_mhz": 39, "shift_mhz": 19.5, "min_pulse_ns": 3000}
    wall = peer.reference_wall(1, **peer.EXTRAS, picture={"depth": 3}, timing=timing)
    plan, build = plan_wall(wall), build_bitstream(wall, tmp_path / "a b;$(c)")
    assert build.report["sprams"] == 3

    cycle = 16 * plan.timetable.period
    clocks = 8 * 128 * 128 + 10_000 + cycle
    netlist = Netlist(tmp_path / "a b;$(c)", PANEL_PINS, 39)
    pins = netlist.run(tmp_path, "verilator", [(1000, "lock", 1)], clocks)
    on = (
        panel_model(wall)
        .light(logged_trace(HUB75_PORTS, pins, clocks))
        .time_on(clocks - cycle, clocks)
    )
    levels = srgb_levels(draw_test_card(128, 128), 3)
    assert (
        on == dimmed_time_on(plan.timetable, levels, Current(plan).brightness(levels.sum()))
    ).all()
    assert 1.9 < on.sum() / cycle * 0.020 <= 2


@pytest.mark.bench
def test_a_map_that_needs_too_much_rom_is_explained(tmp_path):
    positions = np.random.default_rng(0).permutation(4096)
    lines = [f"{n % 64},{n // 64},{at % 64},{at // 64}" for n, at in enumerate(positions)]
    (tmp_path / "map.csv").write_text("\n".join(lines))
    panel = {"width": 64, "height": 64, "map": str(tmp_path / "map.csv")}
    with pytest.raises(LedwallError, match=r"needs more logic and block RAM.*irregular map"):
        build_bitstream(make_wall(panel=panel, layout={"chain": 3}), tmp_path / "out")
    assert not (tmp_path / "out").exists()
