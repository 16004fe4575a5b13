"""A self-PWM chip's row counter and the row address never part.

The scanner is given any steps at all, on any beat of CLK, and reset may come at any time. The chip
is followed at the pins alone; the invariants then tie it to the scan's registers.
"""

from dataclasses import dataclass, replace

from amaranth import Mux, Signal, Value, signed
from amaranth.hdl import Assert, Assume, Cover

from ledwall_hdl.blocks.counters import every
from ledwall_hdl.blocks.ram_scanned.scanner import Scanner
from ledwall_hdl.panels.row_address import RowAddress
from ledwall_hdl.panels.self_pwm.driver import SelfPwmDriver
from ledwall_hdl.panels.self_pwm.sequencer import UploadSequencer
from ledwall_hdl.panels.self_pwm.word_dimmer import WordDimmer, WordLatch
from ledwall_hdl.wall import Wall, plan_wall
from ledwall_hdl.wall.panels.self_pwm.chips import VSYNC
from ledwall_hdl.wall.plan.clocks import row_quarter_clocks
from ledwall_hdl.wall.plan.self_pwm.scan import Burst
from tests.proofs.hub75 import selected_row
from tests.support.self_pwm import HALVES, large_wall


@dataclass(frozen=True)
class Case:
    """The chip's figures are its maker's or its card's, and not the plan's.

    A row is lit for up to `light` clocks after its row pulse ends. Or it takes so many `pulses` of
    the grey clock, after `leading` ones for the frame. `resets` are the widths that zero its count.
    """

    wall: Wall
    light: int = 0
    pulses: int = 0
    leading: int = 0
    resets: tuple = (3,)
    short: bool = False  # the scan is cut down to a few clocks, so that a trace can get through it


def _wall(driver, height=64, timing=None, **panel):
    return large_wall(driver, height, {"timing": {"clock_mhz": 24, **(timing or {})}}, **panel)


ROW_PULSE = (
    Case(_wall("fm6373"), light=64),
    Case(_wall("dp3264s", inverted_row_pulse=True, **HALVES), light=48),
    Case(_wall("icnd1065l", 86, row_addressing="abc-step"), light=64),
)
SMALL_ROW_PULSE = Case(_wall("dp3264s", 4), light=1, short=True)
GREY_CLOCK = (
    Case(_wall("fm6363", **HALVES), pulses=74, leading=4),
    Case(_wall("icn2053", timing={"grey_mhz": 8}), pulses=138),
    Case(_wall("mbi5153", 40), pulses=257, resets=(2, 3, 10)),
)
SMALL_GREY_CLOCK = Case(_wall("mbi5153", 4), pulses=3, resets=(2, 3, 10), short=True)


def _upload(case):
    upload = plan_wall(case.wall).upload
    if not case.short:
        return upload
    bursts = (
        {"first": Burst(3, 1), "other": Burst(3, 1), "hold": 6} if case.pulses else {"hold": 28}
    )
    return replace(
        upload, chips=1, lit_from=1, scan=replace(upload.scan, passes=1, lead=2, **bursts)
    )


def _back_end(bench, case, upload):
    m, panel, lines = bench.m, case.wall.panel, UploadSequencer(upload)
    scanner = Scanner(lines.step, upload.chips, 1, read_clocks=upload.word_clocks, latency=1)
    rows = RowAddress(panel.addressing, upload.scan.rows, row_quarter_clocks(case.wall.timing))
    dimmer = WordLatch(6, 0) if case.short else WordDimmer(6, 0, 4)
    driver = SelfPwmDriver(upload, lines.commands, lines.step, rows, dimmer, inverted=False)
    bench.add(lines)  # only its table of commands is used
    steps = scanner.steps
    bench.add(scanner, *() if bench.for_a_trace else (scanner.run, Value.cast(steps.payload)))
    driving, beat = bench.add(driver), every(m, upload.shift_clocks)
    m.d.comb += steps.valid.eq(beat if bench.for_a_trace else bench.any() & beat)
    if bench.for_a_trace:  # VSYNCs, as often as they can come. With no choice, a trace is quick.
        m.d.comb += [scanner.run.eq(1), Assume(~bench.domain.rst)]
        m.d.comb += steps.payload.command.eq(lines.commands.index((VSYNC, True)))
    m.d.comb += [
        getattr(driver.line, x).eq(getattr(scanner.line, x)) for x in ("shift", "transfer", "step")
    ]

    # CLK keeps in step with the beat on which words are read.
    period, latency = upload.shift_clocks, 4 if case.short else 32
    late = beat
    for _ in range((latency - 1) % period):
        late = bench.past(late)
    with m.If(driving("started")):
        m.d.comb += Assert((driving("phase") == period - 1) == late)
    with m.Else():
        m.d.comb += Assert((driving("phase") == 0) & ~driver.pins.clk & (driving("latch") == 0))
    m.d.comb += Assert(driving("phase") < period)
    return driver.pins, driving


def _width(bench, pin, clk_rises):
    """The rises of CLK while a pin has been high, and the strobe of its fall."""
    width = Signal(5)
    bench.m.d.sync += width.eq(Mux(pin, width + (clk_rises & ~width.all()), 0))
    return width, ~pin & _before(bench, pin)


def _before(bench, value):
    """Unlike `bench.past`, it is reset with the design."""
    earlier = Signal(len(value))
    bench.m.d.sync += earlier.eq(value)
    return earlier


def rows_never_part(bench, case):
    m, upload = bench.m, _upload(case)
    scan, beat = upload.scan, upload.shift_clocks
    pins, inside = _back_end(bench, case, upload)
    row, _ = selected_row(bench, pins.addr, case.wall.panel.addressing_name)
    oe, clk_rises = pins.oe_n ^ scan.inverted, pins.clk & ~_before(bench, pins.clk)
    lat_width, lat_falls = _width(bench, pins.lat, clk_rises)
    vsync = lat_falls & lat_width.matches(*case.resets)

    # The chip. It has counted to row `count`, which may be lit.
    count, known = Signal(range(scan.rows)), Signal()
    following = Mux(count == scan.rows - 1, 0, count + 1)
    if case.pulses:
        pulse, rises = Signal(signed(11)), oe & ~_before(bench, oe)
        with m.If(vsync):
            m.d.sync += [count.eq(0), pulse.eq(-case.leading), known.eq(1)]
        with m.Elif(rises & (pulse == case.pulses - 1)):
            m.d.sync += [count.eq(following), pulse.eq(0)]
        with m.Elif(rises):
            m.d.sync += pulse.eq(pulse + 1)
        lit = rises | (pulse > 0)
        m.d.comb += Assert(~vsync | ~known | (count == 0) & (pulse <= 0))
    else:
        (width, falls), left = _width(bench, oe, clk_rises), Signal(range(case.light + 1))
        m.d.sync += left.eq(left - (clk_rises & (left > 0)))
        with m.If(falls):
            m.d.sync += [count.eq(Mux(width == 12, 0, following)), left.eq(case.light)]
            m.d.sync += known.eq(known | (width == 12))
            m.d.comb += Assert(width.matches(4, 12))
        lit = left > 0
        m.d.comb += Assert(~(oe | falls) | (pins.addr == bench.past(pins.addr)) & ~lit)
        m.d.comb += Assert(~vsync | ~lit & ~oe & (~known | (count == scan.rows - 1)))
    m.d.comb += Assert(~lit | known & (row == count))

    time, next_row, idle = inside("scan.time"), inside("scan.next_row"), inside("scan.idle")
    if bench.for_a_trace:
        m.d.comb += [Cover(lit & (row == 1)), Cover(vsync & known), Cover(idle & known)]
        return

    first, ends, ready = inside("scan.first"), inside("scan.scan_ends"), inside("scan.rows.ready")
    before_row = Mux(next_row == 0, scan.rows - 1, next_row - 1)
    in_row, waiting = ~idle & (time > 0), idle | (time <= 0)
    priming = Signal(init=1)  # row 0 is being selected after reset
    m.d.sync += priming.eq(priming & ~idle)
    priming &= ~idle
    facts = [
        (1, (next_row < scan.rows) & (time > -upload.lead_in) & (time < scan.row_clocks)),
        (idle, (time == 0) & (next_row == 0) & ~first),
        (time < 0, first),
        (first & waiting, next_row == 0),
        (first & in_row, next_row == 1 % scan.rows),
        (in_row & ends, next_row == 0),
        (priming, (time >= scan.hold - 1) & ends & ~first & ~known & ~lit & ~oe),
        (~ready, priming & (time == scan.hold - 1)),
        (waiting, row == next_row),
        (in_row & ~priming & (time <= scan.hold), row == before_row),
        (waiting | in_row & (time > scan.hold), ~oe & ~lit),
        (~idle & ~priming & ~first, known),
    ]
    if case.wall.panel.addressing.shifter:
        still = ready & (time <= scan.hold)
        facts += [
            (still, ~inside("scan.rows.busy") & ~pins.addr[0]),
            (~ready, inside("scan.rows.busy")),
        ]
    # The word that began the scan has left by then.
    settled = ~idle & (time > upload.word_clocks + 2 - upload.lead_in)
    if case.pulses:
        period, toggling, phase = scan.pulse_clocks, inside("scan.toggling"), inside("scan.phase")
        given = pulse + Mux(first, case.leading, 0)  # the rises that the chip has seen on this row
        last = (case.pulses - 1 + Mux(first, case.leading, 0)) * period
        counting = in_row & ~priming & (time <= last + 1)
        facts += [
            (1, toggling == counting & (time <= last)),
            (1, Mux(toggling, phase < period, phase == 0)),
            (counting, (count == before_row) & known & (given >= 0)),
            (toggling, time == (given + rises - (phase != 0)) * period + phase),
            (counting & ~toggling, rises & (pulse == case.pulses - 1)),
            (in_row & (time > last + scan.other.last_high), ~oe),
            (in_row & (time > last + 1) & (time <= last + scan.other.last_high), oe & ~rises),
            (known & ~first & waiting | in_row & ~priming & ~counting, count == next_row),
            (~idle & ~first & waiting | in_row & ~priming & ~counting, pulse == 0),
            (settled & first & waiting, known & (count == 0) & (pulse == -case.leading)),
            (1, pulse >= -case.leading),
        ]
    else:
        high = Mux(first, 12, 4) * beat
        counted = in_row & ~priming & (time > high + 1)
        tick = Signal(range(beat + 1))  # of the row, within a period of CLK
        m.d.comb += tick.eq((time + (upload.lead_in // beat + 1) * beat - 1).as_unsigned() % beat)
        facts += [
            (~idle & ~priming, inside("started") & (inside("phase") == tick)),
            (in_row & ~priming, oe == (time <= high)),
            (counted, (count == before_row) & known),
            (counted & (left > 0), time + (left - 1) * beat <= high + case.light * beat),
            (known & ~first & waiting, following == next_row),
            (in_row & ~priming & ~first & ~counted, following == before_row),
            (known & first & ~counted, count == scan.rows - 1),
            (~counted, ~lit),
            (1, count < scan.rows),
        ]
    for number, (condition, fact) in enumerate(facts):
        m.d.comb += Assert(~Value.cast(condition).bool() | fact, f"fact {number}")
