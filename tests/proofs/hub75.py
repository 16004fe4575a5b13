"""The whole HUB75 core keeps a panel safe. Nothing is assumed of pixels, brightness or reset."""

from dataclasses import dataclass

from amaranth import Cat, Mux, Signal, Value
from amaranth.hdl import Assert, Assume, Cover

from ledwall_hdl.blocks.raster import Position
from ledwall_hdl.systems import Hub75Core
from ledwall_hdl.wall import Wall, plan_wall
from tests.proofs.hub75_invariants import Course, invariants
from tests.proofs.prover import Inside

# Of each shift register of rows, from its datasheet: the pin of its data, and its token's level.
TOKENS = {"ab-shift": (1, 0), "ac-shift": (2, 1), "sm5266": (1, 1), "abc-step": (2, 1)}


@dataclass(frozen=True)
class Case:
    """A wall, its longest pulse, the most pulses on a row, and its blanking. Times are clocks."""

    wall: Wall
    pulse: int
    pulses: int
    blanking: int
    latency: int = 2  # from the scanner's read to its bits; only the invariants need it


def show_white(bench, core, wall):
    """White frames, and no reset in the dark. With few choices, a long trace is found quickly."""
    m, pixel = bench.m, core.pixels.payload
    at = Position(m, wall.width, wall.height, core.pixels.ready)
    m.d.comb += [core.pixels.valid.eq(1), pixel.color.eq(-1)]
    m.d.comb += [pixel.first.eq(at.first), pixel.last.eq(at.line_ends)]
    m.d.comb += Assume(~bench.domain.rst | ~core.hub75.oe_n)


def selected_row(bench, addr, addressing):
    """What the panel makes of its address pins, and where a register's newest token is."""
    if addressing == "binary":
        return addr, None
    if addressing == "direct":
        lines = [Mux(addr == 0b1111 ^ 1 << row, row + 1, 0) for row in range(4)]
        return sum(lines) - 1, None
    pin, level = TOKENS[addressing]
    stage, behind = (Signal(7, init=127, reset_less=True) for _ in range(2))
    with bench.m.If(addr[0] & ~bench.past(addr[0], init=1)):
        bench.m.d.sync += stage.eq(Mux(addr[pin] == level, 0, stage + ~stage.all()))
        bench.m.d.sync += behind.eq(stage)
    if addressing == "sm5266":
        return Mux(stage < 8, Cat(stage[:3], addr[3:]), 127), stage
    return behind if addressing == "ab-shift" else stage, stage


def keeps_the_panel_safe(bench, case):
    plan, m = plan_wall(case.wall), bench.m
    core = Hub75Core(plan)
    free = core.pixels.valid, Value.cast(core.pixels.payload), core.brightness
    inside = bench.add(core, *() if bench.for_a_trace else free)
    pins, lit = core.hub75, ~core.hub75.oe_n
    course = Course(bench, Inside(inside.block("panels")), plan.schedule, case.latency)

    # The row and LAT change only between two dark cycles, and light waits for the blanking.
    row_changes = pins.addr != bench.past(pins.addr)
    quiet = Signal(range(case.blanking + 2))
    m.d.sync += quiet.eq(Mux(row_changes, 1, quiet + (quiet < case.blanking)))
    with m.If(lit | bench.past(lit)):
        m.d.comb += Assert(~row_changes & ~pins.lat & ~bench.past(pins.lat))
    m.d.comb += Assert(~lit | (quiet >= case.blanking))

    # The row that is lit is the step's, and no pulse is too long, nor one too many on that row.
    row, stage = selected_row(bench, pins.addr, case.wall.panel.addressing_name)
    lit_for, on_this_row = Signal(range(case.pulse + 2)), Signal(range(case.pulses + 2))
    m.d.sync += lit_for.eq(Mux(lit, lit_for + 1, 0))
    with m.If(course.shown.row != bench.past(course.shown.row)):
        m.d.sync += on_this_row.eq(0)
    with m.Elif(lit & (lit_for == 0)):
        m.d.sync += on_this_row.eq(on_this_row + 1)
    m.d.comb += Assert(~lit | (row == course.shown.row))
    m.d.comb += [Assert(lit_for <= case.pulse), Assert(on_this_row <= case.pulses)]

    if bench.for_a_trace:
        show_white(bench, core, case.wall)
        m.d.comb += [Cover(lit_for == case.pulse), Cover(on_this_row == case.pulses)]
        m.d.comb += [Cover(lit & (row == 1)), Cover(bench.past(lit & bench.domain.rst))]
    else:
        watched = {"quiet": quiet, "lit_for": lit_for, "on_this_row": on_this_row}
        invariants(course, plan, pins, row=row, stage=stage, blanking=case.blanking, **watched)
