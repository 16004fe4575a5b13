"""The cells and blocks that can be exported alone, and their parameters."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial

from amaranth.lib import data, wiring

from ... import blocks, cells
from ...blocks.curve_table import CurveTable
from ...blocks.line_written.halftone_lines import HalftoneLines
from ...blocks.line_written.row_reload import RowReload
from ...blocks.line_written.write_clock import WriteClock
from ...blocks.ram_scanned.column_register import ColumnRegister
from ...blocks.ram_scanned.plane_selector import Comparator, PlaneSelector
from ...blocks.ram_scanned.scanner import Scanner
from ...blocks.ram_scanned.slot_counter import SlotCounter
from ...blocks.streams import step_layout
from ...frames.placer import FrameWriter
from ...frames.store import FrameStore
from ...light.curves import CURVES, curve_levels
from ...light.dimming import fraction_bits
from ...links.light_sensor import LightSensor
from ...links.patterns.probe import ProbePattern
from ...links.screen.lanes import LinkReceiver, LinkTransmitter
from ...links.screen.tmds import TmdsDecoder
from ...links.serial.parser import SerialParser
from ...links.serial.uart import UartReceiver
from ...panels.dimmer import Dimmer
from ...panels.row_address import RowAddress
from ...wall.panels.addressing import ADDRESSINGS
from ...wall.plan.store import StorePlan
from ...wall.table import nearest, quoted
from .frame_ram import with_zeros
from .part_notes import ON_EDGES, about, port_meanings
from .plain_ports import PlainPorts
from .verilog_text import Export, export

Value = int | str


@dataclass(frozen=True)
class Part:
    """`make` takes the `parameters`, each of which is in `PARAMETERS`, by name.

    If it names `ports`, the part has only those. "old=new" renames one.
    """

    make: Callable[..., wiring.Component]
    parameters: str
    ports: str = ""


_WRITE = "write_color write_word write_first=write_frame_start write_push=write_frame_end"
_WRITE += " write_valid write_ready"
_READ = "read_column read_row read_due read_enable read_refresh_end"


def _cell(kind: Callable[..., wiring.Component], parameters: str = "") -> Part:
    def make(clocking: str, **others: Value) -> wiring.Component:
        return kind(**others, edges=clocking == "edges")

    return Part(make, f"{parameters} count clocking")


_CELLS = {
    "latch": _cell(cells.LatchCell),
    "shift-latch": _cell(cells.ShiftLatchCell),
    "parallel-gated": _cell(cells.ParallelGatedCell, "depth"),
    "serial-gated": _cell(cells.SerialGatedCell, "depth"),
    "countdown": _cell(cells.CountdownCell, "depth load"),
    "countdown-rgb": _cell(cells.CountdownRgbCell, "depth"),
    "recirculating": _cell(cells.RecirculatingCell, "depth"),
}

# Each parameter's default, and its range or choices.
PARAMETERS: dict[str, tuple[Value, range | tuple[str, ...]]] = {
    "depth": (8, range(1, 17)),
    "count": (1, range(1, 1025)),
    "width": (16, range(1, 1025)),
    "height": (8, range(1, 1025)),
    "load": ("row", ("row", "frame")),
    "cell": ("recirculating", tuple(_CELLS)),
    "clocking": ("system", ("system", "edges")),
    "leds": (1, range(1, 5)),
    "slot_clocks": (1, range(1, 1 << 24)),
    "extra_slots": (0, range(1 << 16)),
    "modulation": ("binary", ("binary", "pulse-width")),
    "read_clocks": (1, range(1, 1 << 16)),
    "latency": (1, range(1, 17)),
    "buffers": (2, range(1, 3)),
    "curve": ("srgb", tuple(CURVES)),
    "addressing": ("binary", tuple(ADDRESSINGS)),
    "quarter_clocks": (2, range(1, 1 << 16)),
    "bit_clocks": (16, range(3, 1 << 20)),
    "clock_mhz": (48, range(1, 1001)),
    "pause_clocks": (12_000_000, range(1, 1 << 32)),
}


def _matrix(cell: str, width: int, height: int, **others: Value) -> wiring.Component:
    kind = _CELLS[cell]
    taken = {key: value for key, value in others.items() if key in kind.parameters.split()}
    return cells.CellMatrix(partial(kind.make, **taken), width, height)


def _selector(kind: type[PlaneSelector], selects: int, depth: int) -> wiring.Component:
    return kind(depth, data.StructLayout({"select": range(selects), "zeros": 1}))


def _slot_counter(height: int, depth: int, modulation: str) -> SlotCounter:
    return SlotCounter(height, depth, compare=modulation == "pulse-width")


def _scanner(width: int, height: int, depth: int, modulation: str, **timing: int) -> Scanner:
    step = step_layout(height, depth if modulation == "binary" else 1 << depth)
    return Scanner(step, width, height, **timing)


def _dimmer(depth: int) -> Dimmer:
    return Dimmer([(0, 1 << span) for span in range(depth)], 3, fraction_bits(1 << depth - 1))


def _row_address(addressing: str, height: int, quarter_clocks: int) -> RowAddress:
    if height > ADDRESSINGS[addressing].max_rows:
        raise ValueError(f"{addressing} addresses at most {ADDRESSINGS[addressing].max_rows} rows")
    return RowAddress(ADDRESSINGS[addressing], height, quarter_clocks)


PARTS = {
    **{f"{name}-cell": part for name, part in _CELLS.items()},
    "cell-matrix": Part(_matrix, "cell width height depth load clocking"),
    "line-register": Part(blocks.LineRegister, "width depth"),
    "row-scanner": Part(blocks.RowScanner, "height"),
    "field-scanner": Part(blocks.FieldScanner, "height"),
    "gradation-timer": Part(blocks.GradationTimer, "depth"),
    "video-sequencer": Part(
        blocks.VideoSequencer, "width height depth leds slot_clocks extra_slots"
    ),
    "halftone-lines": Part(HalftoneLines, "depth"),
    "write-clock": Part(lambda depth: WriteClock(depth), "depth"),
    "row-reload": Part(RowReload, "height"),
    "frame-writer": Part(
        lambda width, height, depth: FrameWriter(depth, StorePlan(width, height)),
        "width height depth",
        f"pixels_color pixels_first pixels_last pixels_valid pixels_ready {_WRITE}",
    ),
    "frame-ram": Part(
        lambda width, height, depth, buffers: FrameStore(
            depth, StorePlan(width, height, 1, buffers)
        ),
        "width height depth buffers",
        f"{_WRITE} {_READ} colors filled swapped",
    ),
    "slot-counter": Part(_slot_counter, "height depth modulation"),
    "scanner": Part(_scanner, "width height depth modulation read_clocks latency"),
    "plane-selector": Part(lambda depth: _selector(PlaneSelector, depth, depth), "depth"),
    "comparator": Part(lambda depth: _selector(Comparator, 1 << depth, depth), "depth"),
    "column-register": Part(ColumnRegister, "width"),
    "curve-table": Part(
        lambda curve, depth: CurveTable(curve_levels(curve, depth), depth), "curve depth"
    ),
    "dimmer": Part(
        _dimmer,
        "depth",
        "brightness start pulse=span last ticks=units",
    ),
    "row-address": Part(_row_address, "addressing height quarter_clocks"),
    "uart-receiver": Part(UartReceiver, "bit_clocks"),
    "serial-parser": Part(SerialParser, "width height"),
    "tmds-decoder": Part(TmdsDecoder, ""),
    "link-transmitter": Part(LinkTransmitter, ""),
    "link-receiver": Part(LinkReceiver, ""),
    "light-sensor": Part(lambda clock_mhz: LightSensor(1e6 * clock_mhz, 0x23), "clock_mhz"),
    "probe-pattern": Part(ProbePattern, "width height pause_clocks"),
}


def _plain(word: str) -> str:
    return word.strip().lower().replace("_", "-")


def find_part(written: str) -> str:
    """A part's name in `PARTS`, from any spelling of it. A cell's may leave out "-cell"."""
    joined = _plain(written).replace("-", "")
    for name in PARTS:
        if joined in (name.replace("-", ""), name.removesuffix("-cell").replace("-", "")):
            return name
    guess = nearest(_plain(written), PARTS)
    cure = f"Did you mean {guess}?" if guess else "'ledwall verilog --list' names them."
    raise ValueError(f"there is no part {quoted(written)}. {cure}")


def _values(part: str, given: Mapping[str, Value]) -> dict[str, Value]:
    values = {key: PARAMETERS[key][0] for key in PARTS[part].parameters.split()}
    for written, text in given.items():
        key, value = _plain(written).replace("-", "_"), _plain(str(text))
        if key not in values:
            raise ValueError(
                f"{part} has no {quoted(written)}. It has {', '.join(values) or 'none'}."
            )
        allowed = PARAMETERS[key][1]
        values[key] = int(value) if value.isdecimal() and len(value) < 12 else value
        if isinstance(allowed, range):
            wanted = f"a whole number from {allowed[0]} to {allowed[-1]}"
            valid = isinstance(values[key], int) and values[key] in allowed
        else:
            wanted, valid = f"one of {', '.join(allowed)}", value in allowed
        if not valid:
            raise ValueError(f"{key} is {quoted(text)}; it must be {wanted}.")
    return values


def export_part(part: str, parameters: Mapping[str, Value], name: str | None = None) -> Export:
    part = find_part(part)
    values = _values(part, parameters)
    name = f"ledwall_{part.replace('-', '_')}" if name is None else name
    design = PARTS[part].make(**values)
    settings = "".join(f" -p {key}={value}" for key, value in values.items())
    edges = values.get("clocking") == "edges"
    header = [
        about(part, design),
        *[ON_EDGES] * edges,
        f"Made by: ledwall verilog --part {part}{settings} -o {name}.v --name {name}",
    ]
    meanings = port_meanings(part, values.get("cell"))
    names = {x.split("=")[0]: x.split("=")[-1] for x in PARTS[part].ports.split()}
    ports = PlainPorts(design, names, only=bool(names), clocked=not edges)
    made = export(ports, name, header, meanings)
    # A memory's read register can be a part's output, and would be X until the first read.
    text = re.sub(r"^(  reg (?:\[\S+\] )?_\d+_);", r"\1 = 0;", made.text, flags=re.M)
    return replace(made, text=with_zeros(text))


def part_verilog(part: str, name: str | None = None, **parameters: Value) -> str:
    """One cell or block as self-contained Verilog, such as `part_verilog("row-scanner", height=4)`.

    The top module is `name`, or else the part's after "ledwall_".
    """
    return export_part(part, parameters, name).text
