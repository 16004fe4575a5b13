"""The back end for chains of shift registers: shift-latch cells, or the columns of latch cells."""

from amaranth import Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.counters import delayed
from ..blocks.pin_timer import PinTimer
from ..blocks.ram_scanned.scanner import line_strobes
from ..wall.plan.sweep import ROW_BEATS, Sweep
from .slot_gate import SlotGate


class ChainDriver(wiring.Component):
    """Puts a scanner's `line` and `bits` on the wires of `matrix`, timed for a 74HC595.

    The scan's beats must begin `first_shift` cycles after `run` rises. `slot_ends` comes where a
    slot's last `line.shift` does or would, and `refresh_ends` with the last of those.

    The latch pulse has a beat to itself, with the shift clock low. So it also suits LED drivers
    whose latch is transparent, or that take a clock during it for a command.

    If `matrix` has a row register, a single one is walked through it in each sweep, and then out.
    """

    run: Signal
    line: wiring.PureInterface
    bits: Signal
    slot_ends: Signal
    refresh_ends: Signal
    brightness: Signal
    matrix: wiring.PureInterface

    def __init__(
        self, sweep: Sweep, step: data.Layout, wires: wiring.Signature, *, first_shift: int
    ) -> None:
        self._sweep, self._first_shift = sweep, first_shift
        super().__init__(
            {"run": In(1), "line": In(line_strobes(step)), "bits": In(wires.members["data"].shape)}
            | {"slot_ends": In(1), "refresh_ends": In(1), "brightness": In(8), "matrix": Out(wires)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        line, pins = self.line, self.matrix
        timer = PinTimer(m, self._sweep.beat, self.run, self._first_shift)

        def later(strobe: Value, beats: int) -> Value:
            with m.If(timer.beat):
                return delayed(m, strobe, beats)

        m.submodules.gate = gate = SlotGate(self._sweep)
        m.d.comb += [
            pins.data.eq(timer.data(Mux(line.shift, self.bits, 0))),
            pins.shift.eq(timer.clock(line.shift)),
            pins.latch.eq(timer.clock(later(line.transfer, 1))),
            gate.begins.eq(later(self.slot_ends, 2) & timer.middle),  # as the latch rises
            gate.last.eq(later(self.refresh_ends, 2)),
            gate.brightness.eq(self.brightness),
            pins.oe_n.eq(gate.oe_n),
        ]
        if "row_clock" in pins.signature.members:
            top, bottom = (line.transfer & (line.step.row == y) for y in (0, self._sweep.lines - 1))
            stepping = later(line.transfer, ROW_BEATS) | later(bottom, ROW_BEATS + 1)
            m.d.comb += pins.row_data.eq(timer.data(later(top, ROW_BEATS)))
            m.d.comb += pins.row_clock.eq(timer.clock(stepping))
            # The row register may wake with stray ones, and a row that one precedes is not written.
            written = Signal()
            m.d.sync += written.eq(written | gate.begins & gate.last)
            m.d.comb += gate.enable.eq(written)
        return m
