"""The schedule of self-PWM panels: in each frame, some commands and then one upload."""

from amaranth import Array, Const, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import every, held, wrapped
from ...blocks.streams import step_layout
from ...wall.panels.chips import Command
from ...wall.panels.self_pwm.chips import REGISTER
from ...wall.plan.self_pwm.upload import Upload

# The stages after reset: one frame; one for each further register; one with all of them set.
FIRST, STARTING, SET, RUNNING = range(4)


class UploadSequencer(wiring.Component):
    """The lines of `upload`, for ever. A step's `row` is 16 times the row, plus the transfer.

    Its `command` is a place in `commands`, each of which says whether it starts the scan; 0 is a
    line of grey words. Those are black while the chips are set, and in a frame that begins
    before the store is `filled`. Steps are valid only once a period of CLK, so that a scanner
    which is held up stays in step with CLK.
    """

    filled: Signal
    steps: stream.Interface

    def __init__(self, upload: Upload) -> None:
        self._upload = upload
        self._headers = [
            [(x, header.scans and n == upload.vsync) for n, x in enumerate(header.commands)]
            for header in (upload.first, upload.starting, upload.starting, upload.running)
        ]
        fixed = dict.fromkeys(x for header in self._headers for x in header if x[0] != REGISTER)
        registers = [(x, False) for x in upload.registers]
        self.commands: list[tuple[Command, bool]] = [(Command(0, 1), False), *registers, *fixed]
        rests, commands = max(upload.tail, upload.rest) + 1, len(self.commands) - 1
        self.step = step_layout(upload.lines, 1, rests=rests, commands=commands)
        super().__init__({"filled": In(1), "steps": Out(stream.Signature(self.step))})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        upload, step, slots = self._upload, self.steps.payload, len(self._headers[0])
        slot = Signal(range(slots + 2))  # in the header; then the upload, and then the idle line
        register = Signal(range(1, len(upload.registers) + 1), init=1)
        uploading, idle = slot == slots, slot == slots + 1
        stage = Signal(2, init=FIRST)
        running, upload_ends = stage == RUNNING, held(m, step.row == upload.lines - 1)

        def number(entry: tuple[Command, bool]) -> Signal | int:
            return register if entry[0] == REGISTER else self.commands.index(entry, 1)

        scans = Array(Const(any(x for _, x in header)) for header in self._headers)[stage]
        commands = Array(Array([*map(number, header), 0, 0]) for header in self._headers)
        # A line lasts for many cycles, so the step has time to follow the counters.
        m.d.sync += [
            step.command.eq(commands[stage][slot]),
            step.rest.eq(Mux(slot < slots, upload.rest, Mux(upload_ends & scans, upload.tail, 0))),
            step.idle.eq(idle),
            step.last.eq(idle & running),
            self.steps.valid.eq(every(m, upload.shift_clocks)),
        ]
        taken = Signal()
        m.d.sync += taken.eq(self.steps.valid & self.steps.ready)
        with m.If(taken):
            with m.If(uploading):
                m.d.sync += step.row.eq(wrapped(step.row, upload.lines))
            with m.If(~uploading | upload_ends):
                m.d.sync += slot.eq(wrapped(slot, slots + 2))
            with m.If(slot == slots - 1):
                m.d.sync += step.zeros.eq(~running | ~self.filled)
            with m.If(idle):
                all_sent = register == len(upload.registers)
                m.d.sync += register.eq(Mux(all_sent, 1, register + 1))
                with m.If((stage == FIRST) | (stage == SET) | (stage == STARTING) & all_sent):
                    m.d.sync += stage.eq(stage + 1)
        return m
