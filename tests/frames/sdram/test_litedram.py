"""A second opinion: the exported card on LiteDRAM's model, with its timing checker."""

from pathlib import Path

import pytest
from litedram.modules import M12L64322A
from litedram.phy.model import SDRAMPHYModel
from migen import ClockDomain
from migen.fhdl import verilog

from ledwall_hdl.fpga import wall_verilog
from ledwall_hdl.light import draw_test_card
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.simulation.sources.ethernet import start_seconds
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import linear_levels
from tests.support.sdram import sdram_wall
from tests.support.tools import needs_verilator, verilator
from tests.support.waveforms import printed_trace, run_program


def litedram_verilog(name, hz):
    model = SDRAMPHYModel(M12L64322A(hz, "1:1"), data_width=32, clk_freq=hz, verbosity=1)
    model.clock_domains.cd_sys = domain = ClockDomain("sys")
    names = "cs_n", "ras_n", "cas_n", "we_n", "bank", "address", "wrdata", "rddata"
    ports = {x: getattr(model.dfi.p0, x) for x in names}
    for port, signal in ports.items():
        signal.name_override = port
    return verilog.convert(model, {*ports.values(), domain.clk, domain.rst}, name).main_source


@needs_verilator
@pytest.mark.long
def test_the_test_card_is_exact_and_the_checker_is_silent(tmp_path):
    wall = sdram_wall(48, 16, 6, layout={"chain": 2, "rotation": 90}, timing={"clock_mhz": 100})
    plan, sources = plan_wall(wall), {"card.v": wall_verilog(wall)}
    sources["models.v"] = litedram_verilog("model", 100e6) + litedram_verilog(
        "hurried_model", 400e6
    )
    for name, text in sources.items():
        (tmp_path / name).write_text(text)
    clocks = int(start_seconds(plan) * plan.clock_hz) + 3 * plan.timetable.period
    options = ["--binary", "--timing", "-Wno-fatal", "-Wno-lint", "--top-module", "bench"]
    options += ["--output-split", "0", "-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"]
    bench = Path(__file__).with_name("litedram_bench.v")
    run_program(tmp_path, *verilator(builds=True), *options, f"-DCLOCKS={clocks}", bench, *sources)

    *lines, finish = run_program(tmp_path, "obj_dir/Vbench").splitlines()[: clocks + 1]
    assert [x for x in lines if not x.startswith("pins")] == []
    assert "$finish" in finish
    trace = printed_trace("\n".join(lines))
    on = panel_model(wall).light(trace).time_on(clocks - plan.timetable.period, clocks)
    assert (on == plan.timetable.unit * linear_levels(draw_test_card(16, 96), 6)).all()
    assert "violation" in run_program(tmp_path, "obj_dir/Vbench", "+hurried")
