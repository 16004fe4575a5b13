"""Rows and intervals. All inputs are free, reset too."""

from amaranth import Mux, Signal, Value
from amaranth.hdl import Assert, Cover

from ledwall_hdl import blocks
from ledwall_hdl.simulation.engines.harness import probe
from ledwall_hdl.systems import wall_core
from ledwall_hdl.wall import plan_wall
from tests.support.matrices import matrix_wall


def at_most_one(bits):
    return bits & (bits - 1) == 0


def one_row(bench, height):
    for kind in (blocks.RowScanner, blocks.FieldScanner)[:height]:
        scanner = kind(height)
        bench.add(scanner, scanner.line_sync, scanner.frame_sync, scanner.enable)
        bench.m.d.comb += [Assert(at_most_one(scanner.rows)), Cover(scanner.rows[-1])]
        bench.m.d.comb += Assert(scanner.enable | (scanner.rows == 0))


def one_row_in_a_wall(bench, system):
    """Whatever the pixel stream does, a matrix has at most one row selected.

    Countdown cells that are loaded by their rows have all row lines raised to reload them. Their
    write clock is proved idle then, so that too writes no two rows.
    """
    wall = wall_core(plan_wall(matrix_wall(system, 2, 3, 2, timing={"min_pulse_ns": 0})))
    inner = bench.add(wall, wall.pixels.valid, Value.cast(wall.pixels.payload))
    rows = probe(inner.fragment, "matrix_0.rows")
    if system == "countdown":
        reloading = rows.all() & ~inner("write_clock.write")
        bench.m.d.comb += Assert(at_most_one(rows) | reloading)
    else:
        bench.m.d.comb += Assert(at_most_one(rows))
    bench.m.d.comb += Cover(rows == 0b100)


def intervals(bench, depth):
    """After a line sync, `advance` ends intervals of 2^(depth-1), ..., 1 slots, and no others."""
    m, timer = bench.m, blocks.GradationTimer(depth)
    inner = bench.add(timer, timer.line_sync, timer.tick)
    due, elapsed = Signal(depth), Signal(depth)  # this interval's length, and its slots so far
    with m.If(timer.line_sync):
        m.d.sync += [due.eq(2 ** (depth - 1)), elapsed.eq(0)]
    with m.Elif(timer.advance):
        m.d.sync += [due.eq(due >> 1), elapsed.eq(0)]
    with m.Elif(timer.tick & (due != 0)):
        m.d.sync += elapsed.eq(elapsed + 1)
    m.d.comb += [
        Assert(timer.advance == (timer.tick & (elapsed + 1 == due))),
        Assert(at_most_one(due) & ((elapsed < due) | (due == 0))),
        Assert(inner("slots_left") == Mux(due, 2 * due - 1 - elapsed, 0)),
        Cover(timer.advance & (due == 1)),
    ]
