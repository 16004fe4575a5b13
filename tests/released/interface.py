"""Describes what users can depend on, through the public interface alone.

At a release, `python -m tests.released.interface > tests/released/COMMIT.json` records it.
"""

import dataclasses
import importlib
import inspect
import io
import json
import re
import tempfile
import zlib
from contextlib import redirect_stderr, redirect_stdout
from functools import cache, partial
from pathlib import Path

from ledwall_hdl import blocks, cells, links, systems
from ledwall_hdl.cli import main
from ledwall_hdl.cli.commands import ledwall
from ledwall_hdl.fpga import build_bitstream, part_verilog, wall_verilog
from ledwall_hdl.simulation import simulate
from ledwall_hdl.wall import load_wall, parse_wall, plan_wall

FILES = Path(__file__).with_name("files")
MODULES = "wall light cells blocks systems links simulation testbench fpga host"
# The attributes that the docs name, of the classes that are not plain results.
ATTRIBUTES = {
    "Wall": ["width", "height", "line_order", "module"],
    "Plan": ["wall", "levels", "refresh_hz", "longest_gap"],
}


def printed(*arguments):
    with redirect_stdout(io.StringIO()) as output, redirect_stderr(io.StringIO()):
        assert main(list(map(str, arguments))) == 0
    return output.getvalue()


def _argument(parameter):
    """Such as "depth", "count=1" or "*vcd=False", for one that must be given by name."""
    default = parameter.default
    plain = default is None or isinstance(default, int | float | str)
    value = "" if default is parameter.empty else f"={default!r}" if plain else "=..."
    return "*" * (parameter.kind == parameter.KEYWORD_ONLY) + parameter.name + value


def _described(name, item):
    if name in ATTRIBUTES:
        plan = plan_wall(load_wall("icebreaker"))
        return [x for x in ATTRIBUTES[name] if hasattr(plan if name == "Plan" else plan.wall, x)]
    if dataclasses.is_dataclass(item):
        return [field.name for field in dataclasses.fields(item)]
    if inspect.isfunction(item) or (inspect.isclass(item) and not issubclass(item, Exception)):
        return list(map(_argument, inspect.signature(item).parameters.values()))
    return []


def names():
    """Each public name's arguments, or its attributes."""
    modules = ["ledwall_hdl", *(f"ledwall_hdl.{name}" for name in MODULES.split())]
    return {
        f"{module.__name__}.{name}": _described(name, getattr(module, name))
        for module in map(importlib.import_module, modules)
        for name in module.__all__
    }


def components():
    """The ports of each public component, as Amaranth sees them."""

    def planned(name):
        return plan_wall(load_wall(FILES / f"{name}.toml"))

    def of_cells(cell):
        return plan_wall(parse_wall(f'matrix = {{cell = "{cell}", width = 3, height = 2}}'))

    made = [
        cells.LatchCell(count=2),
        cells.ShiftLatchCell(count=2),
        *(getattr(cells, f"{x}Cell")(3) for x in ("ParallelGated", "SerialGated", "Recirculating")),
        cells.CountdownCell(3),
        cells.CountdownRgbCell(3),
        cells.CellMatrix(partial(cells.RecirculatingCell, 3), 3, 2),
        blocks.LineRegister(3, 4),
        blocks.RowScanner(3),
        blocks.FieldScanner(3),
        blocks.GradationTimer(3),
        blocks.VideoSequencer(3, 2, 4),
        links.SerialLink(planned("icebreaker")),
        systems.Hub75Core(planned("icebreaker")),
        systems.NetworkWall(planned("format-1-network")),
        systems.ScreenAdapter(planned("ulx3s-adapter")),
        systems.ScreenModule(planned("ulx3s-module")),
        *(systems.wall_core(of_cells(x)) for x in ("latch", "serial-gated", "countdown")),
        systems.wall_core(of_cells("recirculating")),
    ]
    return {
        type(design).__name__: {
            ".".join(path): f"{member.flow.name} {member.shape!r}"
            for path, member, _ in design.signature.flatten(design)
        }
        for design in made
    }


def commands():
    """Each command's arguments and flags, and what they take."""
    found = {}
    for name, command in {"": ledwall, **ledwall.commands}.items():
        found[name] = {
            flag: {
                "required": parameter.required,
                "flag": getattr(parameter, "is_flag", False),
                "choices": dict.fromkeys(getattr(parameter.type, "choices", ()), True),
            }
            for parameter in command.params
            for flag in parameter.opts
        }
    return found


def verilog_ports(text):
    """The top module's name and ports, in the order for those who connect by position."""
    name = re.search(r"^// Module (\w+),", text)[1]
    order, body = re.search(rf"^module {name}\((.*?)\)(.*?)^endmodule", text, re.M | re.S).groups()
    declared = {x[1]: x[0] for x in re.finditer(r"(?:in|out)put (?:\S+ )?(\w+)(?=;)", body)}
    ports = re.findall(r"\w+", order)
    return f"{name}({', '.join(declared[port] for port in ports)})"


@cache
def part_names():
    """Each part's parameters and their defaults."""
    rows = re.findall(r"^\| ([a-z][\w-]+) +\|(.*)\|", printed("verilog", "--list"), re.M)
    return {name: dict(x.split("=") for x in values.split()) for name, values in rows}


def part_ports(name):
    """With its defaults, and at an odd size."""
    odd = {"width": 5, "height": 3, "depth": 3, "buffers": 1}
    odd = {key: value for key, value in odd.items() if key in part_names()[name]}
    default = verilog_ports(part_verilog(name))
    return {"default": default, "odd": verilog_ports(part_verilog(name, **odd)) if odd else default}


def json_keys(value):
    """Nested keys without their values. Of a list, the first item stands for all."""
    if isinstance(value, list):
        return {"[]": json_keys(value[0])} if value and isinstance(value[0], dict) else {}
    return {key: json_keys(x) for key, x in value.items()} if isinstance(value, dict) else {}


def wall_file(name):
    """What a file means, with its defaults and its map, and what comes of it."""
    wall = load_wall(FILES / name)
    figures, plan = json.loads(printed("plan", FILES / name, "--json")), plan_wall(wall)
    settings = wall.model_dump(mode="json")
    if wall.panel and wall.panel.map:
        settings["panel"]["map"] = sorted(settings["panel"]["map"]["pixels"])
    return {
        "settings": settings,
        "size": f"{wall.width}x{wall.height}",
        "levels": zlib.crc32(json.dumps(plan.levels.tolist()).encode()),
        "refresh_hz": plan.refresh_hz,
        "plan_keys": json_keys(figures),
        "ports": verilog_ports(wall_verilog(wall)),
    }


def simulation_keys():
    wall = parse_wall("panel = {width = 4, height = 4}\npicture = {depth = 3}")
    return json_keys(simulate(wall).report)


def record():
    with tempfile.TemporaryDirectory() as folder:
        builds = {
            name: json_keys(build_bitstream(load_wall(name), Path(folder, name)).report)
            for name in ("icebreaker", "ulx3s-adapter")
        }
        small = "--width", 2, "--height", 2, "--depth", 2
        compared = json.loads(printed("compare", "--json", "-o", folder, *small))
    return {
        "names": names(),
        "components": components(),
        "commands": commands(),
        "parts": part_names(),
        "part_ports": {name: part_ports(name) for name in part_names()},
        "files": {path.name: wall_file(path.name) for path in sorted(FILES.glob("*.toml"))},
        "reports": {"sim": simulation_keys(), "compare": json_keys(compared), **builds},
    }


if __name__ == "__main__":
    print(json.dumps(record(), indent=1))
