"""The whole HUB75 core keeps a panel safe. Nothing is assumed of pixels, brightness or reset."""

from amaranth import Mux, Signal, Value
from amaranth.hdl import Assert, Assume, Cover

from ledwall_hdl.blocks.raster import Position
from ledwall_hdl.systems import Hub75Core
from ledwall_hdl.wall import plan_wall

PIPELINE = 2  # cycles from the scanner's read to its bits, with one cable and no extras


def show_white(bench, core, wall):
    """White frames, and no reset in the dark. With few choices, a long trace is found quickly."""
    m, pixel = bench.m, core.pixels.payload
    at = Position(m, wall.width, wall.height, core.pixels.ready)
    m.d.comb += [core.pixels.valid.eq(1), pixel.color.eq(-1)]
    m.d.comb += [pixel.first.eq(at.first), pixel.last.eq(at.line_ends)]
    m.d.comb += Assume(~bench.domain.rst | ~core.hub75.oe_n)


def add_core(bench, wall):
    core = Hub75Core(plan_wall(wall))
    if bench.for_a_trace:
        inner = bench.add(core)
        show_white(bench, core, wall)
    else:
        inner = bench.add(core, core.pixels.valid, Value.cast(core.pixels.payload), core.brightness)
    return core.hub75, lambda path: inner(f"panels.{path}")


def line_invariants(bench, inner, schedule):
    """The scanner's count of columns is sound, so two lines never end close together."""
    m, timing = bench.m, schedule.timing
    column, line_ends = inner("scanner.read__column"), inner("scanner.line_ends")
    m.d.comb += Assert((column < timing.columns) & (line_ends == (column == timing.columns - 1)))
    if not timing.latch_width:
        return
    # The chips' commands count the same bits, and a line that has begun runs on evenly.
    dark, command = inner("pieces.dark"), inner("pieces.command")
    shifted = Mux(dark & (command == 0), 0, column)
    for _ in range(PIPELINE):
        shifted, later = Signal.like(column), shifted
        m.d.sync += shifted.eq(later)
    m.d.comb += Assert(inner("commands.left") == timing.columns - 1 - shifted)
    m.d.comb += Assert(command < Mux(dark, schedule.dark_lines, 1))
    wait = inner("scanner.wait")
    with m.If(column != 0):
        m.d.comb += Assert(inner("store.filled"))
        m.d.comb += Assert(inner("scanner.due") | (wait <= 0) & (wait >= 2 - timing.shift_clocks))


def commands_in_the_dark(bench, inner, pins, schedule):
    """The last pulse of a refresh is over before LAT rises for the first command."""
    m, timing = bench.m, schedule.timing
    elapsed, units_left = inner("driver.elapsed"), inner("driver.units_left")
    long_ago = schedule.dark_lines * timing.line_clocks
    since = Signal(range(long_ago + 1), init=long_ago)  # the last line of pixels was announced
    m.d.sync += since.eq(Mux(inner("commands.out__transfer"), 1, since + (since < since.init)))
    longest = timing.dark_clocks() + (timing.unit_clocks << schedule.longest_span)
    m.d.comb += Assert((elapsed == 0) | (elapsed == since))
    m.d.comb += Assert(inner("driver.phase") < timing.unit_clocks)
    with m.If(~pins.oe_n):
        left = units_left * timing.unit_clocks - inner("driver.phase")
        m.d.comb += Assert((units_left != 0) & (since + left <= longest + 1))
    with m.If(inner("pieces.dark") & ~inner("pieces.taken")):
        bits = inner("pieces.command") * timing.columns + inner("scanner.read__column")
        m.d.comb += Assert(since + 2 * PIPELINE >= bits * timing.shift_clocks)


def changes_in_the_dark(bench, wall):
    """The row and LAT change only between two dark cycles, and LAT is high only in the dark."""
    pins, inner = add_core(bench, wall)
    m, schedule = bench.m, plan_wall(wall).schedule
    timing = schedule.timing
    row_changes = pins.addr != bench.past(pins.addr)
    with m.If(~pins.oe_n | bench.past(~pins.oe_n)):
        m.d.comb += Assert(~row_changes & ~pins.lat & ~bench.past(pins.lat))
    m.d.comb += [
        Cover(~pins.oe_n & pins.addr.any()),
        Cover(bench.past(~pins.oe_n & bench.domain.rst)),
    ]

    elapsed = inner("driver.elapsed")
    line_invariants(bench, inner, schedule)
    m.d.comb += [
        Assert(elapsed <= timing.dark_clocks()),
        Assert(inner("driver.dark_ends") == (elapsed == timing.dark_clocks())),
        Assert(pins.oe_n | (elapsed == 0)),
    ]
    if timing.latch_width:
        commands_in_the_dark(bench, inner, pins, schedule)
    else:
        latching = (elapsed > timing.shift_clocks) & (elapsed <= 2 * timing.shift_clocks)
        m.d.comb += [Assert(~inner("driver.overlapped")), Assert(pins.lat == latching)]


def bounded_light(bench, case):
    """No pulse is over `pulse_clocks`, and after `pulses` at most, the row changes or is reset."""
    wall, pulse_clocks, pulses = case
    pins, inner = add_core(bench, wall)
    m, schedule = bench.m, plan_wall(wall).schedule
    timing, lit = schedule.timing, ~pins.oe_n
    lit_for, on_this_row = Signal(range(pulse_clocks + 2)), Signal(range(pulses + 2))
    m.d.sync += lit_for.eq(Mux(lit, lit_for + 1, 0))
    with m.If(pins.addr != bench.past(pins.addr)):
        m.d.sync += on_this_row.eq(0)
    with m.Elif(lit & (lit_for == 0)):
        m.d.sync += on_this_row.eq(on_this_row + 1)
    m.d.comb += [Assert(lit_for <= pulse_clocks), Assert(on_this_row <= pulses)]
    m.d.comb += [Cover(lit_for == pulse_clocks), Cover(on_this_row == pulses)]

    # A pulse: the units that are left fit into the bound.
    units_left, phase = inner("driver.units_left"), inner("driver.phase")
    m.d.comb += Assert(phase < timing.unit_clocks)
    with m.If(lit):
        m.d.comb += Assert(units_left != 0)
        m.d.comb += Assert(lit_for + units_left * timing.unit_clocks - phase <= pulse_clocks)

    # A row: once a line's end has passed down the pipeline, the pins agree with the sequencer.
    line_invariants(bench, inner, schedule)
    row, index, subframe = (inner(f"pieces.{name}") for name in ("row", "index", "subframe"))
    age = Signal(range(timing.dark_clocks() + 6), init=timing.dark_clocks() + 5)
    settled = age == age.init
    # Where LAT overlaps a line's last bits, the row changes before the line is taken.
    column = inner("scanner.read__column")
    ending = column >= timing.columns - timing.latch_width
    m.d.sync += age.eq(Mux(inner("pieces.taken") | ending, 0, age + ~settled))
    for number, pieces in enumerate(schedule.subframes):
        m.d.comb += Assert((subframe != number) | (index < len(pieces)))
    m.d.comb += [Assert(age <= age.init), Assert(settled | ending | (column <= age + 1))]
    with m.If(settled):
        m.d.comb += Assert(Mux(pins.addr == row, on_this_row <= index, index == 0))
        m.d.comb += Assert(inner("driver.elapsed") == 0)
