"""Steps a self-PWM panel's rows, and tells its chips of each by OE."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import wrapped
from ...wall.plan.self_pwm.scan import Scan
from ..row_address import RowAddress


class RowScan(wiring.Component):
    """Plays `scan` once for each `start`. OE first rises `lead_in` + 1 cycles after that.

    The chips never see the address, and count rows by `oe` alone. So one counter times both pins,
    and a scan is never cut short: `start` means nothing unless this is `idle`. It rests on row 0,
    which after reset it first has to select.
    """

    start: Signal
    idle: Signal
    oe: Signal
    addr: Signal

    def __init__(self, scan: Scan, lead_in: int, rows: RowAddress) -> None:
        self._scan, self._lead_in, self._rows = scan, lead_in, rows
        pins = {"oe": Out(1, init=scan.inverted), "addr": Out(5)}
        super().__init__({"start": In(1), "idle": Out(1), **pins})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.rows = rows = self._rows
        scan = self._scan
        # Reset leaves it at the end of a scan's last row.
        time = Signal(range(-self._lead_in, scan.row_clocks), init=scan.hold - 1)
        next_row = Signal(range(scan.rows))
        passes_left = Signal(range(scan.passes))
        first = Signal()
        scan_ends = Signal(init=1)  # with this row
        moving = ~self.idle & rows.ready

        def at(clocks: int) -> Signal:
            """High while `time` is so many clocks."""
            strobe = Signal(name=f"at_{clocks}")
            m.d.sync += strobe.eq(moving & (time == clocks - 1))
            return strobe

        begins, row_ends = at(0), at(scan.row_clocks - 1)
        m.d.comb += [
            rows.change.eq(at(scan.hold)),
            rows.row.eq(next_row),
            rows.new_row.eq(1),
            self.addr.eq(rows.pins),
        ]
        with m.If(moving):
            m.d.sync += time.eq(time + 1)
        with m.If(begins):
            last_row = next_row == scan.rows - 1
            m.d.sync += next_row.eq(wrapped(next_row, scan.rows))
            m.d.sync += scan_ends.eq(last_row & (passes_left == 0))
            m.d.sync += passes_left.eq(passes_left - (last_row & (passes_left != 0)))
        with m.If(row_ends):
            m.d.sync += [time.eq(0), first.eq(0), begins.eq(~scan_ends), self.idle.eq(scan_ends)]
        with m.If(self.start & self.idle):
            m.d.sync += [time.eq(1 - self._lead_in), first.eq(1), self.idle.eq(0)]
            m.d.sync += passes_left.eq(scan.passes - 1)

        falls = [(x.pulses - 1) * scan.pulse_clocks + x.last_high for x in (scan.first, scan.other)]
        last_fall = Mux(first, *map(at, falls))
        with m.If(begins | last_fall):
            m.d.sync += self.oe.eq(begins ^ scan.inverted)
        if scan.other.pulses > 1:
            rises = [(x.pulses - 1) * scan.pulse_clocks for x in (scan.first, scan.other)]
            self._toggle(m, begins, Mux(first, *map(at, rises)))
        return m

    def _toggle(self, m: Module, first_rise: Signal, last_rise: Signal) -> None:
        period = self._scan.pulse_clocks
        phase = Signal(range(period))
        toggling = Signal()
        with m.If(first_rise | toggling):
            m.d.sync += [toggling.eq(~last_rise), self.oe.eq(phase < period // 2)]
            m.d.sync += phase.eq(Mux(last_rise, 0, wrapped(phase, period)))
