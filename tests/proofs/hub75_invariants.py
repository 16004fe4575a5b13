"""What induction must know of the HUB75 core's registers. All of it is proved too."""

from amaranth import Array, Mux, Signal
from amaranth.hdl import Assert
from amaranth.lib import data

from ledwall_hdl.blocks.counters import wrapped
from ledwall_hdl.wall.plan.clocks import row_quarter_clocks


class Course:
    """Follows the steps. A line is `due` at the read of the bit at which the panel must go dark.

    `read` describes the last line that was due, and `shown` is the same once its bits have reached
    the driver. `since` counts the cycles from then, and its dark and light take `length` of them.
    """

    def __init__(self, bench, inner, schedule, latency):
        self.bench, self.inner, self.schedule, self.latency = bench, inner, schedule, latency
        m, timing = bench.m, schedule.timing
        self.step = step = inner.block("pieces").origins[0].steps.payload
        self.is_dark = inner("pieces.dark") if schedule.dark_lines else 0
        self.due_column = timing.columns - 1 - timing.latch_width
        self.lengths = Array(ticks for _, ticks in schedule.pulses)
        long_ago = self.length(max(self.lengths), True) + 2
        times = dict.fromkeys(("since", "length", "ticks"), range(long_ago + 1))
        flags = dict.fromkeys(("any", "lights", "new_row"), 1)
        layout = data.StructLayout({**times, **flags, "row": 6, "index": 5})
        self.read = read = Signal(layout, init={"since": long_ago})

        m.d.sync += read.since.eq(read.since + (read.since < long_ago))
        reading = inner("scanner.due") & inner("pieces.steps__valid")
        with m.If(reading & (inner("scanner.read__column") == self.due_column)):
            m.d.sync += [read.since.eq(1), read.lights.eq(self.is_dark == 0)]
            m.d.sync += [read.length.eq(0), read.ticks.eq(0), read.new_row.eq(0)]
            with m.If(self.is_dark == 0):
                ticks = self.lengths[step.pulse]
                m.d.sync += [read.any.eq(1), read.new_row.eq(step.new_row), read.ticks.eq(ticks)]
                m.d.sync += [read.row.eq(step.row), read.index.eq(inner("pieces.index"))]
                m.d.sync += read.length.eq(self.length(ticks, step.new_row))
        m.d.comb += Assert(read.since <= long_ago)
        self.shown = read
        for _ in range(latency + bool(schedule.dark_lines)):
            earlier, self.shown = self.shown, Signal.like(read)
            m.d.sync += self.shown.eq(earlier)

    def dark(self, new_row):
        timing = self.schedule.timing
        return timing.dark_clocks(False) + new_row * timing.row_change_clocks

    def length(self, ticks, new_row):
        return self.dark(new_row) + self.schedule.timing.loss_clocks + ticks * self.schedule.tick


def invariants(course, plan, pins, *, row, stage, blanking, quiet, lit_for, on_this_row):
    _sequencer(course)
    _scanner(course)
    _driver(course, pins, lit_for)
    m, shown, timing = course.bench.m, course.shown, plan.schedule.timing
    changed = shown.since - timing.shift_clocks - timing.row_clocks  # cycles since, if above 0
    addressed = shown.any & (~shown.new_row | (changed > 0))
    m.d.comb += Assert(~addressed | (row == shown.row))
    m.d.comb += Assert(~shown.any | (quiet >= blanking) | shown.new_row & (quiet + 1 >= changed))
    begun = ~shown.lights | (shown.since > course.dark(shown.new_row) + 1)
    with m.If(shown.row == course.bench.past(shown.row)):
        m.d.comb += Assert(on_this_row <= Mux(shown.any, shown.index + begun, 0))
    if stage is not None:
        _shifter(course, plan, stage)


def _sequencer(course):
    """It stands at the line that was due last, or at the one after it."""
    m, inner, schedule, read = course.bench.m, course.inner, course.schedule, course.read
    scan, row, index, subframe = (
        inner(f"pieces.{x}") for x in ("scan", "row", "index", "subframe")
    )
    sizes = Array(map(len, schedule.subframes))
    m.d.comb += [
        Assert((scan < len(sizes)) & (row < schedule.rows) & (index < sizes[subframe])),
        Assert(subframe == (scan + schedule.stride * row) % len(sizes)),
        Assert((read.row < schedule.rows) & (read.index < max(sizes))),
        Assert(read.any | (read.row == 0)),
        Assert(~read.lights | read.any),
        Assert(read.new_row == (read.lights & (read.index == 0))),
        Assert((read.ticks <= max(course.lengths)) & ((read.ticks != 0) == read.lights)),
        Assert(read.length == Mux(read.lights, course.length(read.ticks, read.new_row), 0)),
    ]
    ending = (inner("scanner.read__column") > course.due_column) | inner("pieces.taken")
    with m.If(ending):
        m.d.comb += Assert(read.lights == (course.is_dark == 0))
    with m.If(ending & read.lights):
        m.d.comb += Assert((row == read.row) & (index == read.index))
    with m.Elif(index == 0):
        m.d.comb += Assert(row == Mux(read.any, wrapped(read.row, schedule.rows), 0))
    with m.Else():
        m.d.comb += Assert(read.any & (row == read.row) & (index == read.index + 1))
    if schedule.dark_lines:
        command = inner("pieces.command")
        m.d.comb += Assert(command < Mux(course.is_dark, schedule.dark_lines, 1))
        m.d.comb += Assert(~course.is_dark | (index == 0) & ((command == 0) | ~read.lights))


def _scanner(course):
    """A line that has begun runs on evenly, and is not due before the last one's light is over."""
    m, inner, timing = course.bench.m, course.inner, course.schedule.timing
    column, due, wait = (inner(f"scanner.{x}") for x in ("read__column", "due", "wait"))
    period, last = timing.shift_clocks, timing.columns - 1
    m.d.comb += Assert((column <= last) & (inner("scanner.line_ends") == (column == last)))
    m.d.comb += Assert(due | (wait >= 2 - period))
    with m.If(due | (column != 0) | course.read.any):
        m.d.comb += Assert(inner("store.filled") & inner("driver.rows.ready"))
    with m.If(column != 0):
        m.d.comb += Assert((due | (wait <= 0)) & inner("pieces.steps__valid"))
    left = Mux(due, 0, wait + period - 1) + (course.due_column - column) * period
    left += Mux(column > course.due_column, timing.line_clocks + course.step.rest, 0)
    m.d.comb += Assert(course.read.since + left >= course.read.length)

    # Those who count the bits further down the pipeline agree with it.
    shifted = Mux(course.step.idle, 0, column)
    for _ in range(course.latency):
        shifted, later = Signal.like(column), shifted
        m.d.sync += shifted.eq(later)
    m.d.comb += Assert(inner("begun") == (shifted != 0))
    if course.schedule.dark_lines:
        m.d.comb += Assert(inner("commands.left") == last - shifted)


def _driver(course, pins, lit_for):
    """The dark and the light keep to the step, because no pulse is dimmed to more than it was."""
    m, inner, shown, schedule = course.bench.m, course.inner, course.shown, course.schedule
    timing, dark = schedule.timing, course.dark(shown.new_row)
    elapsed, ticks_left, phase = (inner(f"driver.{x}") for x in ("elapsed", "ticks_left", "phase"))
    m.d.comb += [
        Assert(inner("dimmer.ticks") <= course.lengths[course.bench.past(inner("pulse"))]),
        Assert(elapsed == Mux(shown.lights & (shown.since <= dark), shown.since, 0)),
        Assert(inner("driver.dark_ends") == (elapsed == dark)),
        Assert((elapsed <= timing.shift_clocks) | (ticks_left <= shown.ticks)),
        Assert((phase >= -timing.loss_clocks) & (phase < schedule.tick)),
    ]
    if timing.row_change_clocks:
        m.d.comb += Assert(~shown.lights | (inner("driver.waits") == shown.new_row))
    with m.If(~pins.oe_n):
        m.d.comb += Assert(shown.lights & (shown.since == dark + 1 + lit_for) & (ticks_left != 0))
        m.d.comb += Assert(shown.since + ticks_left * schedule.tick - phase <= shown.length + 1)
    if not schedule.dark_lines:
        m.d.comb += Assert(~inner("driver.overlapped"))


def _shifter(course, plan, stage):
    """The register is clocked just after a change of row, and its token is where it should be."""
    m, shown, timing = course.bench.m, course.shown, plan.schedule.timing
    names = "busy", "cleared", "left", "phase", "row"
    busy, cleared, left, phase, row = (course.inner(f"driver.rows.{x}") for x in names)
    shifter, quarter = plan.wall.panel.addressing.shifter, row_quarter_clocks(plan.wall.timing)
    quarters, spent = 4 * shifter.pulses(plan.schedule.rows), shown.since - timing.shift_clocks - 1
    m.d.comb += Assert(cleared | busy & ~shown.any)
    with m.If(cleared):
        clocking = shown.new_row & (spent >= 0) & (spent < (quarters + 2) * quarter)
        m.d.comb += Assert(busy == clocking)
        m.d.comb += Assert(
            ~busy | (phase < quarter) & (spent == (quarters - left) * quarter + phase)
        )
        m.d.comb += Assert(~shown.any | shown.new_row & (spent < 0) | (row == shown.row))
    if not shifter.steps:  # at the start of each pulse after the token's, and after the last
        place, pulse = row[:3] if shifter.bank_rows else row, left >> 2
        with m.If(busy & (left[:2] == 3) & (phase == 0) & (pulse < place)):
            m.d.comb += Assert(stage == place - pulse - 1)
