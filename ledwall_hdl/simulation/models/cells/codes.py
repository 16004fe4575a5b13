"""Cells that hold whole codes, on row lines and columns. Arrays are [LED of the pixel, y, x]."""

import numpy as np

from ....light.curves import Ints
from ..light import Light
from .lamps import Lamps
from .wires import SETUP_NS, Bits, Wires, in_order, powered_up

Shape = tuple[int, int, int]  # height, width and the LEDs of a pixel


def _number(bits: Bits, axis: int) -> Ints:
    """Bits along an axis, from the lowest."""
    return np.asarray(np.moveaxis(bits, axis, -1) @ (1 << np.arange(bits.shape[axis])))


def _registers(shape: Shape, bits: int, matrices: int | None = None) -> Ints:
    return _number(powered_up(bits, matrices or shape[2], *shape[:2]), 0)


def _row_edges(wires: Wires, height: int, *, falling: bool = False) -> tuple[Ints, list[Ints]]:
    """The clocks at which row lines rise or fall, and which do at each."""
    each = [wires.edges("rows", y)[falling] for y in range(height)]
    clock, row = np.concatenate(each), np.repeat(np.arange(height), list(map(len, each)))
    order = np.argsort(clock, kind="stable")
    clocks, first = np.unique(clock[order], return_index=True)
    return clocks, np.split(row[order], first[1:])


class _ShiftRegisters:
    """Each cell's register, which takes its column in at the bottom while its row line is high."""

    def __init__(
        self, wires: Wires, clock: str, shape: Shape, bits: int, matrices: int | None = None
    ) -> None:
        self.edges, self._bits = wires.edges(clock)[0], bits
        self.codes = _registers(shape, bits, matrices)
        self.selected = wires.sampled("rows", self.edges, clock)
        columns = wires.sampled("columns", self.edges, clock)
        self._columns = columns.reshape(len(columns), len(self.codes), 1, shape[1])

    def write(self, edge: int) -> Ints:
        """Returns the rows that were written."""
        rows = np.flatnonzero(self.selected[edge])
        moved = self.codes[:, rows] << 1 | self._columns[edge]
        self.codes[:, rows] = moved & (1 << self._bits) - 1
        return rows


def recirculating_light(wires: Wires, shape: Shape, depth: int) -> Light:
    """UA 52758: the top bit lights the LED, and comes in again unless the row line is high."""
    cells = _ShiftRegisters(wires, "advance", shape, depth)
    top = 1 << depth - 1
    lamps = Lamps(wires, cells.codes >= top)
    for edge, clock in enumerate(cells.edges.tolist()):
        turned = (cells.codes & top - 1) << 1 | cells.codes >> depth - 1
        written = cells.write(edge)
        turned[:, written] = cells.codes[:, written]
        cells.codes = turned
        lamps.drive(clock, turned >= top)
    return lamps.light()


def gated_light(wires: Wires, shape: Shape, depth: int) -> Light:
    """SU 1589429, whose row line clocks a register, and SU 1662016, which has a write clock."""
    serial = _ShiftRegisters(wires, "write", shape, depth) if wires.has("write") else None
    if serial:
        codes, edges = serial.codes, serial.edges
    else:
        codes, (edges, rows) = _registers(shape, depth), _row_edges(wires, shape[0])
        columns = wires.sampled("columns", edges, "rows")
        words = _number(columns.reshape(len(edges), shape[2], depth, 1, shape[1]), 2)
    switches = wires.changes("halftone")
    halftones, lines = _number(wires.at("halftone", switches), 1).tolist(), 0
    lamps = Lamps(wires, codes & lines != 0)
    for clock, is_switch, place in in_order(edges, switches):
        if is_switch:
            lines = halftones[place]
        elif serial:
            serial.write(place)
        else:
            codes[:, rows[place]] = words[place]
        lamps.drive(clock, codes & lines != 0)
    return lamps.light()


def countdown_light(wires: Wires, shape: Shape, depth: int, *, rgb: bool = False) -> Light:
    """Counters that frame sync loads, or if there is none, the fall of their row line.

    With `rgb`, as in UA 27674, one register has a pixel's three codes, with red at the top.
    """
    cells = _ShiftRegisters(wires, "write", shape, depth * 3**rgb, 1 if rgb else None)
    rows: list[Ints] | None = None
    if wires.has("frame_sync"):
        load, loads = "frame_sync", wires.edges("frame_sync")[0]
    else:
        load, (loads, rows) = "rows", _row_edges(wires, shape[0], falling=True)
    ticks = wires.edges("halftone")[0]
    wires.keep_apart(cells.edges, loads, "write must not rise", load)
    wires.keep_apart(ticks, loads, "halftone must not rise", load, after_ns=SETUP_NS)

    # Rather than lower every counter at every tick, note the tick at which each will be zero.
    zero_at, ticked = _registers(shape, depth), 0
    lamps = Lamps(wires, zero_at > 0)
    for clock, kind, place in in_order(cells.edges, loads, ticks):
        if kind == 0:
            cells.write(place)
            continue
        if kind == 1:
            codes = cells.codes
            if rgb:
                codes = codes >> depth * np.array([2, 1, 0])[:, None, None] & (1 << depth) - 1
            loaded = slice(None) if rows is None else rows[place]
            zero_at[:, loaded] = ticked + codes[:, loaded]
        else:
            ticked += 1
        lamps.drive(clock, zero_at > ticked)
    return lamps.light()
