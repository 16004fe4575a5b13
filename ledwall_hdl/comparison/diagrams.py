"""Timing diagrams, drawn from simulated wires."""

from collections.abc import Mapping
from itertools import pairwise
from pathlib import Path

import numpy as np
import schemdraw
from amaranth.hdl import Fragment
from amaranth.lib.wiring import In
from schemdraw.logic import TimingDiagram

from ..light.curves import Codes, Ints
from ..simulation.engines.harness import probe
from ..simulation.trace import Trace
from ..systems import wall_core
from ..wall import plan_wall
from .walls import compared_wall
from .waveforms import show

DEPTH = 3
CELL_LEVEL = 5
CELL_CLOCKS = 26


def _greys(levels: list[int]) -> Codes:
    codes = np.rint(np.array([levels]) * 255 / ((1 << DEPTH) - 1)).astype(np.uint8)
    return np.repeat(codes[..., None], 3, axis=2)


def _wire(trace: Trace, port: str, bit: int, clocks: Ints) -> Ints:
    return trace.sample(port, clocks) >> bit & 1


def logic_time_functions(system: str) -> dict[str, Ints]:
    """Eight LEDs at levels 0 to 7, in each slot of one refresh."""
    levels = list(range(1 << DEPTH))
    plan = plan_wall(compared_wall(system, len(levels), 1, DEPTH, "mono"))
    trace, _ = show(plan, _greys(levels))
    start = trace.edges("leds", 1)[::2][-2]  # by either method, level 1 is lit in the first slot
    clocks = start + np.arange(0, plan.timetable.period, plan.timetable.unit)
    return {f"level {level}": _wire(trace, "leds", level, clocks) for level in levels}


def cell_waves(cell: str) -> dict[str, Ints]:
    """The wires of one cell in each clock, as it is given level 5 of 7 and shows it."""
    rgb = cell == "countdown-rgb"
    plan = plan_wall(compared_wall(cell, 1, 1, DEPTH, "rgb" if rgb else "mono"))
    matrix = probe(Fragment.get(wall_core(plan), None), "matrix_0")
    inputs = [name for name, member in matrix.signature.members.items() if member.flow == In]
    picture = _greys([CELL_LEVEL, 3, 1])[..., 0][None] if rgb else _greys([CELL_LEVEL])
    trace, _ = show(plan, picture, [f"matrix_0.{name}" for name in inputs])
    data = "column" if "column" in inputs else "data"
    start = trace.changes(f"matrix_0.{data}")[1].min() - 1
    clocks = np.arange(start, min(start + CELL_CLOCKS, trace.clocks))
    waves = {}
    for name in inputs:
        port = f"matrix_0.{name}"
        for bit in reversed(range(trace.ports[port])):
            label = "row" if name == "rows" else name if trace.ports[port] == 1 else f"{name} {bit}"
            waves[label] = _wire(trace, port, bit, clocks)
    for bit, name in enumerate(["red", "green", "blue"] if rgb else ["led"]):
        waves[name] = _wire(trace, "leds", bit, clocks)
    return waves


def draw_waves(path: Path, waves: Mapping[str, Ints], *, stretch: float = 0.5) -> None:
    """Write an SVG with a line for each wave, and a column for each of its values."""
    signals = []
    for name, values in waves.items():
        steps = ("." if new == old else "lh"[new] for old, new in pairwise([-1, *values]))
        signals.append({"name": name, "wave": "".join(steps)})
    drawing = schemdraw.Drawing(canvas="svg", show=False)
    drawing.config(bgcolor="white", margin=0.4)
    wave = {"signal": signals, "config": {"hscale": stretch}}
    drawing.add(TimingDiagram(wave, yheight=0.35, ygap=0.25, namecolor="black"))
    path.write_bytes(drawing.get_imagedata("svg"))
