"""A model of panels of self-PWM chips: its rules, and its light."""

from bisect import bisect_right
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from math import prod

import numpy as np
from numpy.typing import NDArray

from ....light.curves import Floats, Ints
from ...trace import Trace
from ..breach import LONG_AGO, ProtocolBreach, Rules
from ..connector import Connector
from ..light import Light
from ..panel_chips import OUTPUTS
from .chips import CHIP_MODELS, Setup
from .memory import Frame, Memory, State, Words
from .segments import MID_PASS, GreyClock, RowPulses, Segments, uneven

PARTED = "the selected row is not the one that the chips have counted to"


@dataclass(frozen=True)
class Showing:
    """A frame's light: its grey `words` as [pin, line, column], and each [segment, row] lit."""

    frame: Frame
    setup: Setup
    words: Words
    segments: Segments
    rows: NDArray[np.bool_]


@dataclass(frozen=True)
class Reading:
    """All that the chips made of a trace. `registers` are those at its end."""

    memory: Memory
    frames: list[Frame]
    showings: list[Showing]
    registers: Mapping[int, Words]
    rules: Rules

    def between(self, start: int, end: int) -> list[Showing]:
        """Those whose frames reach between two clocks."""
        return [x for x in self.showings if x.frame.end > start and x.frame.start < end]


@dataclass(frozen=True, eq=False, kw_only=True)
class SelfPwmModel(Connector):
    """The chips wake up with rubbish in their memory, and show black until they are set.

    With `preloaded` registers they were running before the trace began. `grey_range` stands in
    for the range that the registers seem to give, if it is greater. A grey value is spread evenly
    over the passes, which is an assumption: only its sum is known.
    """

    chip: str
    grey_range: int = 0
    inverted_row_pulse: bool = False
    preloaded: Mapping[int, Words] = field(default_factory=dict)

    def setup(self, state: State, clock: int, rules: Rules) -> Setup | None:
        """What the chips make of their registers; None until they are all set."""
        chip = CHIP_MODELS[self.chip]
        if not all(number in state.registers for number in chip.needed):
            return None
        each = np.stack([state.registers[number].ravel() for number in chip.needed], axis=1)
        sets = {tuple(words) for words in each.tolist()}
        setups = [chip.setup(dict(zip(chip.needed, words, strict=True))) for words in sets]
        if len({(x.lines, x.passes, x.steps, x.pulses) for x in setups}) > 1:
            rules.forbid([clock], "the chips are set to different grey cycles")
        setup = max(setups, key=lambda x: (x.light[1] + x.dark_after, x.light, x.lines, x.passes))
        return replace(setup, steps=max(setup.steps, -(-self.grey_range // setup.passes), 1))

    def oe_pulses(self, trace: Trace) -> tuple[Ints, Ints]:
        return self._edges(trace, "hub75_oe_n", inverted=self.inverted_row_pulse)

    def read(self, trace: Trace) -> Reading:
        chip, rules = CHIP_MODELS[self.chip], Rules(self.judged_from)
        clk, (rises, falls) = self._edges(trace, "hub75_clk")[0], self.oe_pulses(trace)
        for clocks, rule in self._shifting_faults(trace):
            rules.forbid(clocks, rule)
        if chip.needs_clk:
            pauses = clk[1:][uneven(np.diff(clk), self.resolution)]
            rules.forbid(pauses, "CLK pauses or wanders", lenient=True)
        lanes, lines, columns = self.pixels.shape
        bits = self.data(trace, clk) ^ -self.inverted_data
        memory = Memory(chip, self.latches(trace), bits, 3 * lanes, columns // OUTPUTS)
        memory.check(rules)
        states = memory.states(State(self.preloaded), rules)
        frames = memory.frames(self.powered_from, trace.clocks, rubbish=not self.preloaded)
        oe = (
            GreyClock(rises, falls, self.resolution, rules)
            if chip.numbered
            else RowPulses(rises, falls, clk, rules)
        )

        lit = []
        for frame in frames:
            first, end = np.searchsorted(rises, [frame.start, frame.end])
            begins = int(rises[first]) if end > first else frame.end
            state = states[bisect_right(states, begins, key=lambda x: x[0]) - 1][1]
            setup = self.setup(state, begins, rules)
            if isinstance(oe, GreyClock) and chip.is_macroblock:
                oe.check_macroblock(frame, setup, clk, self.clock_ns)
            if end > first and state.enabled:
                self._check_shown(frame, setup, begins, rules)
                lit += [(frame, setup, oe.segments(frame, setup))] if setup else []
            is_starting = not lit and not len(frame.latches)
            if frame.closed and len(frame.latches) != OUTPUTS * lines and not is_starting:
                rules.forbid([frame.end], "a VSYNC does not follow one whole upload")
        showings = self._with_rows(trace, lit, rules)
        return Reading(memory, frames, showings, states[-1][1].registers, rules)

    def _check_shown(self, frame: Frame, setup: Setup | None, clock: int, rules: Rules) -> None:
        lines = self.rows.rows
        if not frame.shown.written[:lines].all():
            rules.forbid([clock] * (not self.preloaded), "a bank is shown before it is written")
        elif setup is None:
            shows = bool(frame.shown.words[:, :lines].any())
            rules.forbid([clock] * shows, "a picture is shown before the registers are set")
        elif (
            int(frame.shown.words[:, :lines].max()) >> setup.ignored_bits
            >= setup.passes * setup.steps
        ):
            rules.forbid([clock], "a grey value is beyond the chip's range")
        if setup and setup.lines != lines:
            rules.forbid([clock], f"the scan register is for {setup.lines} lines, not {lines}")

    def _with_rows(
        self, trace: Trace, lit: list[tuple[Frame, Setup, Segments]], rules: Rules
    ) -> list[Showing]:
        """The chips never see the address. A segment lights whichever rows are selected."""
        try:
            self.rows.check(trace, self.clock_ns, self.powered_from)
        except ProtocolBreach as breach:
            rules.forbid([breach.clock], breach.rule)
        changes = np.append(LONG_AGO, trace.change_clocks("hub75_addr"))
        found: list[Showing] = []
        begins = [np.zeros(0, np.int64), *(segments.begin for _, _, segments in lit)]
        each = np.split(
            self.lit_rows(trace, np.concatenate(begins)), np.cumsum([*map(len, begins)])
        )
        for (frame, setup, segments), rows in zip(lit, each[1:-1], strict=True):
            begin, release = segments.begin, segments.release
            due = np.arange(self.rows.rows) == segments.count[:, None] % setup.lines
            # What a register of rows held before a recording is not known until it is through.
            unknown = setup.lines * bool(self.preloaded and not found)
            rules.forbid(begin[unknown:][(rows != due).any(axis=1)[unknown:]], PARTED)
            before = np.searchsorted(changes, begin, side="right")
            moves = begin[np.searchsorted(changes, release) > before]
            rules.forbid(moves, "the row changes while it is lit", lenient=True)
            early = begin[self._under(begin - changes[before - 1], self.blanking_ns)]
            rules.forbid(early, f"light follows a change of row within {self.blanking_ns:g} ns")
            if frame.closed and (release > frame.end).any():
                rules.forbid([frame.end], MID_PASS, lenient=True)
            found.append(Showing(frame, setup, frame.shown.words, segments, rows))
        return found

    def check(self, trace: Trace) -> None:
        """Raise `ProtocolBreach` at the first rule that the pins break."""
        self.read(trace).rules.enforce()

    def light(self, trace: Trace) -> Light:
        """That of the frames which end after `judged_from`. A `strict` model checks them first."""
        reading = self.read(trace)
        if self.strict:
            reading.rules.enforce()
        return self.light_of(reading.between(self.judged_from, trace.clocks))

    def light_of(self, showings: Iterable[Showing]) -> Light:
        nothing = np.zeros(0, np.int64), np.zeros(0), np.zeros(0)
        parts = [self._row_light(x, row) for x in showings for row in range(self.rows.rows)]
        led, start, end = map(np.concatenate, zip(nothing, *parts, strict=True))
        shape = *self.size, 3
        order = np.argsort(led.astype(np.min_scalar_type(prod(shape))), kind="stable")
        return Light(shape, led[order], start[order], end[order])

    def _row_light(self, showing: Showing, row: int) -> tuple[Ints, Floats, Floats]:
        """Each pulse's LED, start and end, in order of time. Too high a value is clipped."""
        setup, segments, chosen = showing.setup, showing.segments, showing.rows[:, row]
        passes, line = np.divmod(segments.count[chosen], setup.lines)
        leds, words = self.leds[:, row], showing.words
        pin, column = np.nonzero((leds >= 0) & words[:, np.unique(line)].any(axis=1))
        value = words[pin, line[:, None], column].astype(np.int64) >> setup.ignored_bits
        done = passes[:, None] % setup.passes
        steps = (done + 1) * value // setup.passes - done * value // setup.passes
        segment, led = np.nonzero(steps)
        start, end = segments.start[chosen][segment], segments.end[chosen][segment]
        share = steps[segment, led].clip(max=setup.steps) / setup.steps
        return leds[pin, column][led], start, start + (end - start) * share
