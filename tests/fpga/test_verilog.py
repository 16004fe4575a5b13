import re
from pathlib import Path

import numpy as np
import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.fpga import wall_verilog
from ledwall_hdl.simulation.harness import pixel_beats
from ledwall_hdl.simulation.measure import wall_light
from ledwall_hdl.wall import load_wall, plan_wall
from tests.helpers import ROOT, make_wall, needs, noise, small_panel, srgb_levels
from tests.matrices import SYSTEMS, matrix_wall
from tests.waveforms import HUB75_PORTS, run_program, sampled_trace

STREAM_PORTS = {
    "clk": ("input", 1),
    "rst": ("input", 1),
    "s_axis_tdata": ("input", 24),
    "s_axis_tvalid": ("input", 1),
    "s_axis_tready": ("output", 1),
    "s_axis_tuser": ("input", 1),
    "s_axis_tlast": ("input", 1),
}


def ports(verilog, module="ledwall"):
    body = re.search(rf"^module {module}\(.*?^endmodule", verilog, re.M | re.S)[0]
    found = re.findall(r"^  (input|output) (?:\[(\d+):0\] )?(\w+);", body, re.M)
    return {name: (direction, int(top or 0) + 1) for direction, top, name in found}


@pytest.mark.parametrize("parallel", [1, 3])
def test_the_core_has_exactly_the_documented_ports(parallel):
    pins = {**HUB75_PORTS, "hub75_rgb": 6 * parallel}
    outputs = {name: ("output", width) for name, width in pins.items()}
    verilog = wall_verilog(small_panel(layout={"parallel": parallel}))
    assert ports(verilog) == {**STREAM_PORTS, "brightness": ("input", 8), **outputs}


@needs("iverilog")
@pytest.mark.parametrize("system", SYSTEMS)
def test_a_matrix_has_a_port_bit_for_each_led(system, tmp_path):
    verilog = wall_verilog(matrix_wall(system, 5, 1, 8))
    assert ports(verilog) == {**STREAM_PORTS, "leds": ("output", 15)}
    (tmp_path / "wall.v").write_text(verilog)
    run_program(tmp_path, "iverilog", "-g2005", "wall.v")


def test_the_file_has_no_primitive_or_local_path_and_every_module_has_the_name():
    verilog = wall_verilog(load_wall("icebreaker"), "sign")
    assert "SB_" not in verilog
    assert str(ROOT) not in verilog
    assert {
        name.strip("\\").split(".")[0] for name in re.findall(r"^module (\S+?) ?\(", verilog, re.M)
    } == {"sign"}


@pytest.mark.parametrize("name", ["", "2walls", "my wall", "module", "a;\nb", "wall\n", "é"])
def test_a_name_that_is_no_identifier_is_refused(name):
    with pytest.raises(LedwallError, match="cannot name a Verilog module"):
        wall_verilog(small_panel(), name)


@needs("iverilog")
@pytest.mark.parametrize("size", [(16, 8), (5, 6), (1, 2)])
def test_exported_core_gives_the_right_light_in_icarus(size, tmp_path):
    wall = make_wall(panel={"width": size[0], "height": size[1]}, picture={"depth": 9})
    period = plan_wall(wall).timetable.period
    beats, clocks = pixel_beats(noise(wall, 1)) + pixel_beats(noise(wall, 2)), 3 * period
    (tmp_path / "wall.v").write_text(wall_verilog(wall))
    (tmp_path / "beats.hex").write_text("".join(f"{beat:x}\n" for beat in beats))
    sizes = f"-Pbench.BEATS={len(beats)}", f"-Pbench.CLOCKS={clocks}"
    run_program(
        tmp_path, "iverilog", "-g2005", *sizes, Path(__file__).with_name("core_bench.v"), "wall.v"
    )
    values = [
        int(line.split()[1], 2) for line in run_program(tmp_path, "vvp", "a.out").splitlines()
    ]
    trace = sampled_trace(HUB75_PORTS, np.arange(clocks), np.array(values), clocks)
    on = wall_light(wall, trace).time_on(clocks - period, clocks)
    assert (on == 2 * srgb_levels(noise(wall, 2), 9)).all()
