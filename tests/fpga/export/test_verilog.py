import re
import sys
from pathlib import Path

import pytest

from ledwall_hdl import LedwallError
from ledwall_hdl.cli import main
from ledwall_hdl.fpga import part_verilog, wall_verilog
from ledwall_hdl.simulation.engines.harness import pixel_beats
from ledwall_hdl.simulation.measure import wall_light
from ledwall_hdl.wall import load_wall, parse_wall, plan_wall
from tests.support.helpers import ROOT, make_wall, noise, small_panel, srgb_levels, wall_text
from tests.support.matrices import matrix_wall, outside_wall
from tests.support.tools import needs_icarus
from tests.support.waveforms import HUB75_PORTS, printed_trace, run_program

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


@pytest.mark.parametrize(
    ("key", "added"),
    [
        ("stream_clock", ["s_axis_aclk"]),
        ("serial", ["uart_rx"]),
        (
            "wishbone",
            [f"wb_{x}" for x in ("ack", "adr", "cyc", "dat_r", "dat_w", "sel", "stb", "we")],
        ),
    ],
)
def test_an_option_adds_only_its_own_ports(key, added):
    plain, more = (ports(wall_verilog(small_panel(ports={key: on}))) for on in (False, True))
    assert sorted(more.keys() - plain.keys()) == added
    assert plain.items() < more.items()


def test_the_order_of_the_ports_is_kept_for_those_who_connect_by_position():
    assert re.search(r"^module ledwall\((.*)\)", wall_verilog(small_panel()), re.M)[1] == (
        "rst, s_axis_tdata, s_axis_tvalid, s_axis_tuser, s_axis_tlast, brightness, s_axis_tready, "
        "hub75_clk, hub75_lat, hub75_oe_n, hub75_addr, hub75_rgb, clk"
    )


def test_a_matrix_has_a_port_bit_for_each_led():
    verilog = wall_verilog(matrix_wall("countdown-rgb", 5, 1, 8))
    assert ports(verilog) == {**STREAM_PORTS, "leds": ("output", 15)}


def test_outside_shift_registers_have_exactly_the_documented_ports():
    wires = {"data": 3 * 2, "shift": 1, "latch": 1, "oe_n": 1}
    outputs = {f"matrix_{name}": ("output", width) for name, width in wires.items()}
    verilog = wall_verilog(outside_wall("shift-latch", 5, 4, 8, {"bands": 2}))
    assert ports(verilog) == {**STREAM_PORTS, "brightness": ("input", 8), **outputs}


def test_a_part_has_its_parameters():
    found = ports(part_verilog("Parallel_Gated", depth=5, count=3), "ledwall_parallel_gated_cell")
    assert (found["column"], found["halftone"], found["led"]) == (
        ("input", 15),
        ("input", 5),
        ("output", 3),
    )


def test_the_file_has_no_primitive_or_local_path_and_every_module_has_the_name():
    verilog = wall_verilog(load_wall("icebreaker"), "sign")
    assert "SB_" not in verilog
    assert str(ROOT) not in verilog
    modules = re.findall(r"^module (\S+?) ?\(", verilog, re.M)
    assert len(modules) > 10
    assert all(re.fullmatch(r"sign(__\w+)?", name) for name in modules)


@pytest.mark.parametrize(
    "arguments",
    [
        [ROOT / "tests/released/files/format-1-outdoor.toml"],
        [ROOT / "tests/released/files/format-1-matrix.toml", "--name", "sign"],
        ["--part", "countdown", "-p", "Depth=3", "-p", "load=frame"],
    ],
    ids=["panel", "matrix", "part"],
)
def test_the_headers_command_and_settings_make_the_same_bytes_again(arguments, tmp_path):
    def export(seed, *arguments):
        run_program(
            tmp_path,
            "env",
            f"PYTHONHASHSEED={seed}",
            sys.executable,
            "-m",
            "ledwall_hdl",
            *arguments,
        )
        return (tmp_path / arguments[arguments.index("-o") + 1]).read_text()

    text = export(1, "verilog", *arguments, "-o", "out/first.v")
    (tmp_path / "wall.toml").write_text("\n".join(re.findall(r"^//     (.*)", text, re.M)))
    assert export(2, *re.search(r"Made by: ledwall (.*)", text)[1].split()) == text
    top = re.search(r"^module (\w+)\(", text, re.M)[1]
    assert set(re.findall(r"^// \| ([a-z]\w*)", text, re.M)) == set(ports(text, top))


def test_a_maps_name_does_not_reach_the_file(tmp_path):
    path = tmp_path / "synthesis translate_off\n`define x.csv"
    path.write_text((ROOT / "tests/released/files/format-1-map.csv").read_text())
    verilog = wall_verilog(small_panel(2, 2, panel={"map": str(path)}))
    assert 'map = "map.csv"' in verilog
    assert "translate_off" not in verilog


@pytest.mark.parametrize("name", ["", "2walls", "my wall", "module", "a;\nb", "wall\n", "é"])
def test_a_name_that_is_no_identifier_is_refused(name):
    with pytest.raises(LedwallError, match="cannot name a Verilog module"):
        wall_verilog(small_panel(), name)


@needs_icarus
@pytest.mark.parametrize(
    ("panel", "clock_mhz", "unit"),
    [
        ({"width": 16, "height": 8}, 48, 2),
        ({"width": 1, "height": 2}, 33.333, 2),
        ({"width": 5, "height": 6}, 125, 5),
        (
            {"width": 5, "height": 4, "multiplexing": 1, "driver": "fm6126a", "row_addressing": 5},
            27,
            2,
        ),
    ],
)
def test_exported_core_gives_the_right_light_in_icarus(panel, clock_mhz, unit, tmp_path):
    wall = make_wall(panel=panel, picture={"depth": 9}, timing={"clock_mhz": clock_mhz})
    assert (light_in_icarus(wall, tmp_path) == unit * srgb_levels(noise(wall, 2), 9)).all()


@needs_icarus
def test_a_searched_schedule_gives_the_right_light_in_icarus(tmp_path):
    timing, camera = {"clock_mhz": 0.5, "pulse_loss_ns": 2000}, {"shutter": "1/300", "min_lit": 0.3}
    wall = make_wall(
        panel={"width": 9, "height": 6}, picture={"depth": 9}, timing=timing, camera=camera
    )
    unit = plan_wall(wall).timetable.unit
    assert (light_in_icarus(wall, tmp_path) == unit * srgb_levels(noise(wall, 2), 9)).all()


def light_in_icarus(wall, tmp_path):
    """Of the last refresh, after two frames of noise."""
    period = plan_wall(wall).timetable.period
    beats, clocks = pixel_beats(noise(wall, 1)) + pixel_beats(noise(wall, 2)), 3 * period
    (tmp_path / "wall.v").write_text(wall_verilog(wall))
    (tmp_path / "beats.hex").write_text("".join(f"{beat:x}\n" for beat in beats))
    sizes = f"-Pbench.BEATS={len(beats)}", f"-Pbench.CLOCKS={clocks}"
    run_program(
        tmp_path, "iverilog", "-g2005", *sizes, Path(__file__).with_name("core_bench.v"), "wall.v"
    )
    trace = printed_trace(run_program(tmp_path, "vvp", "a.out"))
    return wall_light(wall, trace).time_on(clocks - period, clocks)


def test_frame_ram_costs_no_lines_and_is_cleared_only_where_it_can_be_read_unwritten():
    plain, canvas = (
        wall_verilog(small_panel(512, 64, ports={"wishbone": on})) for on in (False, True)
    )
    assert "clear_lane" not in plain
    assert canvas.count("begin : clear_lane") == 2
    assert not re.search(r"lane_\d\[\d+\] =", plain + canvas)


@pytest.mark.parametrize("part", ["cell-matrix", "slot-counter", "tmds-decoder", "frame-ram"])
def test_a_parts_header_speaks_of_verilog_and_explains_every_port(part):
    header = part_verilog(part).partition("/*")[0]
    assert not re.search(r"partial|as_written|MAX_|\w\(\w+=|read\.enable", header)
    assert not re.search(r"\| +\|$", header, re.M)


def test_only_a_core_with_a_serial_port_has_a_serial_rate():
    plain, serial = (wall_verilog(small_panel(ports={"serial": on})) for on in (False, True))
    assert ("frames/s" in plain, "frames/s" in serial) == (False, True)


def test_a_header_gives_places_that_open_again():
    wall = small_panel(place=[{"rotation": 90, "white_balance": [1, 1, 0.5]}, {"cable": 2, "x": 4}])
    settings = "\n".join(re.findall(r"^//     (.*)", wall_verilog(wall), re.M))
    assert parse_wall(settings).place == wall.place


def test_synchronisers_are_marked_and_their_crossings_constrained(tmp_path):
    ports = {"stream_clock": True, "serial": True}
    (tmp_path / "wall.toml").write_text(wall_text(panel={"width": 4, "height": 4}, ports=ports))
    output = tmp_path / "core.v"
    assert main(["verilog", str(tmp_path / "wall.toml"), "-o", str(output), "--constraints"]) == 0
    modules = re.findall(r"^module (\w+) ?\((.*?)^endmodule", output.read_text(), re.M | re.S)
    marked = {name.split("__")[-1]: body.count("ASYNC_REG") for name, body in modules}
    crossings = "synchronizer", "produce_cdc", "consume_cdc", "rst_cdc"
    assert {name: count for name, count in marked.items() if count} == dict.fromkeys(crossings, 2)
    for suffix in (".xdc", ".sdc"):
        text = output.with_suffix(suffix).read_text()
        assert len(re.findall(r"^set_max_delay .*s_axis_aclk", text, re.M)) == 2
        assert re.search(r"^set_false_path .*uart_rx", text, re.M)
