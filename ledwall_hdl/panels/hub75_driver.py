"""The scanner's back end for HUB75 panels: clock, latch, row address and light."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.counters import every
from ..blocks.ram_scanned.scanner import line_strobes
from ..light.schedules.schedule import Schedule
from .row_address import RowAddress


def hub75_pins(cables: int, *, dark: bool = True) -> wiring.Signature:
    """A to E are `addr` from bit 0; `rgb` is R1 G1 B1 R2 G2 B2 from bit 0, for each cable.

    `dark` is the level at which OE rests.
    """
    return wiring.Signature(
        {
            "clk": Out(1),
            "lat": Out(1),
            "oe_n": Out(1, init=dark),
            "addr": Out(5),
            "rgb": Out(6 * cables),
        }
    )


class Hub75Driver(wiring.Component):
    """Puts `bits` on the pins as `line` announces them, and lights each line once it is in.

    Every pin comes from a register. The panel goes dark at `line.transfer`. A shift period later
    `ticks` is taken as the length of the pulse, and `rows` changes the row. If that is a new one,
    light waits for the blanking time. LAT is high for the bits that come with `latch`; where the
    timing has no latch width, also for a period as the row changes.
    """

    line: wiring.PureInterface
    bits: Signal
    latch: Signal
    ticks: Signal
    pins: wiring.PureInterface

    def __init__(
        self,
        schedule: Schedule,
        step: data.Layout,
        rows: RowAddress,
        cables: int,
        *,
        inverted: bool,
    ) -> None:
        self._timing, self._tick = schedule.timing, schedule.tick
        self._rows, self._inverted = rows, inverted
        super().__init__(
            {
                "line": In(line_strobes(step)),
                "bits": In(6 * cables),
                "latch": In(1),
                "ticks": In(range(max(ticks for _, ticks in schedule.pulses) + 1)),
                "pins": Out(hub75_pins(cables)),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        self._shift(m)
        self._light(m, self._latch(m))
        return m

    def _shift(self, m: Module) -> None:
        """Data moves as CLK falls, and CLK is high for the second half of the period."""
        period = self._timing.shift_clocks
        left = Signal(range(period))
        with m.If(self.line.shift):
            m.d.sync += [
                self.pins.rgb.eq(~self.bits if self._inverted else self.bits),
                left.eq(period - 1),
            ]
        with m.Elif(left != 0):
            m.d.sync += left.eq(left - 1)
        overlapped = Signal()
        overlaps = Mux(self.line.shift, self.latch, overlapped & (left != 0))
        m.d.sync += [overlapped.eq(overlaps), self.pins.lat.eq(overlaps)]
        m.d.sync += self.pins.clk.eq((left != 0) & (left <= period // 2))

    def _latch(self, m: Module) -> Signal:
        """Change row and latch after `transfer`. Returns the strobe that ends the dark."""
        timing, step = self._timing, self.line.step
        period, dark = timing.shift_clocks, timing.dark_clocks()
        elapsed = Signal(range(dark + 1))
        dark_ends = Signal()
        m.submodules.rows = rows = self._rows
        m.d.comb += [
            rows.change.eq(elapsed == period),
            rows.row.eq(step.row),
            rows.new_row.eq(step.new_row),
            self.pins.addr.eq(rows.pins),
        ]
        if timing.row_change_clocks:  # a step that stays on its row need not wait for it
            waits = Signal()
            with m.If(self.line.transfer):
                m.d.sync += waits.eq(step.new_row)
            last = Mux(waits, elapsed == dark - 1, elapsed == timing.dark_clocks(False) - 1)
        else:
            last = elapsed == dark - 1
        m.d.sync += dark_ends.eq(last & ~self.line.transfer)
        with m.If(self.line.transfer):
            m.d.sync += elapsed.eq(1)
        with m.Elif(dark_ends):
            m.d.sync += elapsed.eq(0)
        with m.Elif(elapsed != 0):
            m.d.sync += elapsed.eq(elapsed + 1)
        if not timing.latch_width:
            with m.If((elapsed >= period) & (elapsed < 2 * period)):
                m.d.sync += self.pins.lat.eq(1)
        return dark_ends

    def _light(self, m: Module, dark_ends: Signal) -> None:
        """Hold OE low for the step's ticks, and for what the chips swallow."""
        ticks_left = Signal.like(self.ticks, name="ticks_left")
        tick_ends = every(m, self._tick, ~self.pins.oe_n, late=self._timing.loss_clocks)
        with m.If(self._rows.change):
            m.d.sync += ticks_left.eq(self.ticks)
        with m.Elif(tick_ends):
            m.d.sync += [ticks_left.eq(ticks_left - 1), self.pins.oe_n.eq(ticks_left[1:] == 0)]
        with m.If(dark_ends):
            m.d.sync += self.pins.oe_n.eq(ticks_left == 0)
        # The schedule has ended the pulse by now. This keeps the panel safe without it.
        with m.If(self.line.transfer):
            m.d.sync += self.pins.oe_n.eq(1)
