"""The scanner's back end for self-PWM panels: a steady clock, words, commands, and the scan."""

from collections.abc import Sequence

import numpy as np
from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed, held, wrapped
from ...blocks.ram_scanned.scanner import line_strobes
from ...blocks.rom import look_up
from ...wall.panels.chips import CHIP_BITS, Command
from ...wall.panels.self_pwm.chips import VSYNC
from ...wall.plan.self_pwm.upload import Upload
from ..hub75_driver import hub75_pins
from ..row_address import RowAddress
from .row_scan import RowScan
from .word_dimmer import WordLatch

_ENTRY = data.StructLayout(
    {"colors": data.ArrayLayout(CHIP_BITS, 3), "width": 4, "scans": 1, "between_scans": 1}
)


class SelfPwmDriver(wiring.Component):
    """Shifts out `words`, one for each pin, which come a cycle after each `line.shift`.

    With them, `command_words` has the red, green and blue word of the step's place in `commands`.
    LAT overlaps the end of a line's last word. Every pin comes from a register. CLK starts with the
    first word and never stops, so words must come whole periods of it apart.

    The line that `scans` starts a scan. The schedule must wait until the scan is `idle` after
    reset, and leave time for each. If it does not, the VSYNC is dropped, and the rows stay in step.
    """

    line: wiring.PureInterface
    words: data.View
    brightness: Signal
    command_words: data.View
    idle: Signal
    pins: wiring.PureInterface

    def __init__(
        self,
        upload: Upload,
        commands: Sequence[tuple[Command, bool]],
        step: data.Layout,
        rows: RowAddress,
        dimmer: WordLatch,
        *,
        inverted: bool,
    ) -> None:
        self._period, self._commands, self._inverted = upload.shift_clocks, commands, inverted
        self._scan, self._dimmer = RowScan(upload.scan, upload.lead_in, rows), dimmer
        super().__init__(
            {
                "line": In(line_strobes(step)),
                "words": In(dimmer.words.shape()),
                "brightness": In(8),
                "command_words": Out(_ENTRY["colors"].shape),
                "idle": Out(1),
                "pins": Out(hub75_pins(len(dimmer.words) // 6, dark=upload.scan.inverted)),
            }
        )

    def _entry(self, m: Module) -> data.View:
        entries = [
            {
                "colors": [command.for_color(color) for color in "rgb"],
                "width": command.width,
                "scans": scans,
                "between_scans": scans or command == VSYNC,
            }
            for command, scans in self._commands
        ]
        table = np.array([_ENTRY.const(entry).as_bits() for entry in entries])
        entry = Signal(_ENTRY)
        m.d.comb += entry.eq(look_up(m, "commands", table, self.line.step.command))
        return entry

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.scan, m.submodules.dimmer = scan, dimmer = self._scan, self._dimmer
        entry, line = self._entry(m), self.line
        ends = held(m, line.transfer, 1, line.shift)
        latches = ends & (scan.idle | ~entry.between_scans)
        m.d.comb += [
            self.command_words.eq(entry.colors),
            dimmer.start.eq(delayed(m, line.shift, 1)),
            dimmer.commands.eq(held(m, line.step.command != 0)),
            dimmer.words.eq(self.words),
            dimmer.brightness.eq(self.brightness),
            scan.start.eq(dimmer.done & ends & entry.scans),
            self.idle.eq(scan.idle),
            self.pins.oe_n.eq(scan.oe),
            self.pins.addr.eq(scan.addr),
        ]
        beat = self._clock(m, dimmer.done)

        def serial(word: Value, name: str, inverted: bool = False) -> Value:
            bits = Signal(CHIP_BITS, name=name, init=-inverted & 0xFFFF)
            with m.If(dimmer.done):
                m.d.sync += bits.eq(~word if inverted else word)
            with m.Elif(beat):
                m.d.sync += bits.eq(Cat(inverted, bits))
            return bits[-1]

        overlap = Cat(entry.width > bit for bit in range(CHIP_BITS))
        m.d.comb += self.pins.lat.eq(serial(Mux(latches, overlap, 0), "latch"))
        for pin, word in enumerate(dimmer.out):
            m.d.comb += self.pins.rgb[pin].eq(serial(word, f"bits_{pin}", self._inverted))
        return m

    def _clock(self, m: Module, start: Signal) -> Value:
        """CLK is high for the second half of its period. Returns the strobe at which it falls."""
        period = self._period
        phase = Signal(range(period))
        started = Signal()
        beat = phase == period - 1
        with m.If(start):
            m.d.sync += started.eq(1)
        with m.If(started):
            m.d.sync += phase.eq(wrapped(phase, period))
            m.d.sync += self.pins.clk.eq(~beat & (phase >= period - period // 2 - 1))
        return beat
