"""Exported cells that have no system clock, on the wires of an exported controller."""

from pathlib import Path

import numpy as np
import pytest

from ledwall_hdl.fpga.export.parts import export_part
from ledwall_hdl.fpga.export.wall import export_wall
from ledwall_hdl.simulation.engines.harness import pixel_beats
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import linear_levels, noise
from tests.support.matrices import SYSTEMS, outside_wall
from tests.support.tools import needs_icarus, needs_verilator, verilator
from tests.support.waveforms import run_program

WIDTH, HEIGHT, DEPTH = 3, 2, 3
# A latch cell's columns are a row of shift-latch cells, and its rows are a plain shift register.
LATCH_REGISTERS = f"""
    reg [{HEIGHT - 1}:0] rows = 1;
    always @(posedge row_clock) rows <= #1 {{rows, row_data}};
    wire [{3 * WIDTH - 1}:0] columns;
    column_register chains[2:0] (
        .data(data), .shift(shift), .latch(latch), .enable(1'b1), .led(columns)
    );
"""


def wiring(controller, cells, matrices):
    """The text that joins them: an array of instances takes a slice each of the wider wires."""
    wires = {x.name: x.name.removeprefix("matrix_") for x in controller.ports if "matrix" in x.name}
    lines = [
        f"wire {x.bits} {x.name}, {wires[x.name]}; assign #1 {wires[x.name]} = {x.name};"
        for x in controller.ports
        if x.name in wires
    ]
    lines.append(f"ledwall wall ({', '.join(f'.{x.name}({x.name})' for x in controller.ports)});")
    others = {"column": "columns", "enable": "1'b1", "data_out": ""}
    ports = ", ".join(f".{x.name}({others.get(x.name, x.name)})" for x in cells.ports)
    registers = LATCH_REGISTERS * ("matrix_row_clock" in wires)
    return "\n".join([*lines, registers, f"cells matrices[{matrices - 1}:0] ({ports});"])


@needs_icarus
@pytest.mark.parametrize("system", [name for name in SYSTEMS if "pulse-width" not in name])
def test_they_show_the_controllers_picture(system, tmp_path):
    wall = outside_wall(system, WIDTH, HEIGHT, DEPTH)
    plan, picture, controller = plan_wall(wall), noise(wall), export_wall(wall)
    size = {"width": WIDTH, "height": HEIGHT, "depth": DEPTH, "clocking": "edges"}
    cells = export_part("cell-matrix", SYSTEMS[system] | size, "cells")
    assert not {"clk", "rst"} & {port.name for port in cells.ports}
    parts = [controller, cells]
    if system == "latch":
        row = {"count": WIDTH, "clocking": "edges"}
        parts.append(export_part("shift-latch", row, "column_register"))
    (tmp_path / "parts.v").write_text("".join(part.text for part in parts))
    matrices = 1 if system == "countdown-rgb" else 3
    (tmp_path / "cells.vh").write_text(wiring(controller, cells, matrices))
    beats = pixel_beats(picture)
    (tmp_path / "beats.hex").write_text("".join(f"{beat:x}\n" for beat in beats))

    period = plan.timetable.period
    clocks = (HEIGHT + 1) * plan.line_clocks + plan.settle_clocks + period
    values = {"BEATS": len(beats), "CLOCKS": clocks, "LEDS": wall.led_count}
    options = [f"-Pbench.{name}={value}" for name, value in values.items()]
    bench = Path(__file__).with_name("outside_bench.v")
    run_program(tmp_path, "iverilog", "-g2005", "-s", "bench", *options, bench, "parts.v")
    lines = run_program(tmp_path, "vvp", "a.out").split()
    lit = np.array([list(map(int, reversed(line))) for line in lines])
    on = lit[-period:].sum(axis=0).reshape(3, HEIGHT, WIDTH).transpose(1, 2, 0)
    assert (on == linear_levels(picture, DEPTH) * plan.timetable.unit).all()


@needs_verilator
@pytest.mark.parametrize("cell", ["countdown", "shift-latch"])
def test_those_with_several_clocks_pass_lint(cell, tmp_path):
    (tmp_path / "cell.v").write_text(export_part(cell, {"clocking": "edges"}).text)
    run_program(tmp_path, *verilator(), "--lint-only", "cell.v")
