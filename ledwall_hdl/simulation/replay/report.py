"""What a replay found, as lines of text."""

from collections.abc import Iterator

import numpy as np

from ...light.curves import Ints
from ..models.panel_chips import OUTPUTS
from ..models.self_pwm import chips
from ..models.self_pwm.chips import CHIP_MODELS
from ..trace import Trace
from .decoding import Replay
from .files import nearest_words

MOST_COMMANDS = 24
_NAMES = {chips.PRE_ACTIVATE: "pre-activate", chips.RESET: "reset"}
_NAMES |= {chips.ENABLE: "enable the outputs", chips.DISABLE: "disable the outputs"}
_WRITES = dict.fromkeys(chips.KEYS, "unlock") | dict.fromkeys(chips.LOCKS, "lock")


class Report:
    """`sample_ns` is None if the recording has no rate."""

    def __init__(self, found: Replay, trace: Trace, sample_ns: float | None) -> None:
        self._found, self._trace, self._sample_ns = found, trace, sample_ns
        self._chip = CHIP_MODELS[found.model.chip]

    def _time(self, samples: int) -> str:
        if self._sample_ns is None:
            return f"{samples:,} samples"
        return f"{samples * self._sample_ns / 1e6:,.3f} ms"

    def _rate(self, rises: Ints) -> str:
        """Of a clock while it runs."""
        periods = np.diff(rises)
        period = periods[periods < 2 * np.median(periods)].mean()
        if self._sample_ns is None:
            return f"a period of {period:.3g} samples"
        return f"{1000 / period / self._sample_ns:.4g} MHz"

    def _meaning(self, latch: int) -> str:
        memory, chip = self._found.reading.memory, self._chip
        width = int(memory.latches.width[latch])
        if width not in chip.writes:
            return "VSYNC" if width in chip.vsyncs else _NAMES.get(width, "")
        words = memory.words(np.array([latch]))[:, 0]
        if chip.numbered:
            return f"write register {chip.numbered[width]}: {nearest_words(words)}"
        return f"{_WRITES.get(int(words[0, -1]), 'write')} {nearest_words(words)}"

    def _commands(self) -> Iterator[str]:
        """Of the first frame, each with the clock at which LAT rises, counted from its VSYNC."""
        latches = self._found.reading.memory.latches
        widths, clocks = latches.width, latches.shifted - latches.width
        vsync = int(np.argmax(np.isin(widths, self._chip.vsyncs)))
        data = np.flatnonzero(widths == chips.DATA)
        first, upload = data[data < vsync].max(initial=-1) + 1, data[data > vsync][0]
        meanings = {x: self._meaning(x) for x in range(first, upload)[:MOST_COMMANDS]}
        count = np.argmax(np.append(widths[upload:], 0) != chips.DATA)
        for latch, meaning in (meanings | {upload: f"the first of {count} grey words"}).items():
            yield f"{clocks[latch] - clocks[vsync]:>6}  {widths[latch]:>5}  {meaning}".rstrip()

    def _rows(self) -> str:
        found, model = self._found, self._found.model
        if not found.row_clocks:
            return "no scan was recorded"
        oe = f"a row pulse, active {'low' if model.inverted_row_pulse else 'high'}"
        if self._chip.numbered:
            oe = f"a grey clock of {self._rate(model.oe_pulses(self._trace)[0])}"
        rows = found.addressing and f"{found.addressing} addressing"
        return f"{found.row_clocks} clocks each; OE is {oe}; {rows or 'no address follows it'}"

    def lines(self, recorded: list[str], *, guessed: bool) -> Iterator[tuple[str, str]]:
        """Each with its heading."""
        found, (height, width) = self._found, self._found.model.size
        vsyncs = [frame.start for frame in found.reading.frames[1:]]
        apart = f"s, {self._time(int(np.median(np.diff(vsyncs))))} apart" if vsyncs[1:] else ""
        name = found.model.chip.upper() + " (a guess; --driver names another)" * guessed
        yield "Recording", f"{self._time(self._trace.clocks)} of {' '.join(recorded)}"
        yield "Chips", f"{name}: {width // OUTPUTS} on each data pin, {height // 2} scan lines"
        yield "Clock", f"CLK has {self._rate(self._trace.edges('hub75_clk')[::2])}"
        yield "Frames", f"{len(vsyncs)} VSYNC{apart}"
        yield "Commands", f"{'Clock':>6}  Width"
        yield from (("", line) for line in self._commands())
        yield "Rows", self._rows()
        yield "Greys", f"the highest word of the last upload is 0x{found.words.max():04X}"
        lacking = set(self._chip.needed) - set(found.registers)
        more = f"; {len(lacking)} more were not sent, so record for a second" * bool(lacking)
        yield "Registers", f"{len(found.registers)} recorded{more}"
        for breach in found.breaches:
            kind = "Warning" if breach.rule in found.reading.rules.lenient else "Breach"
            yield kind, f"at {self._time(breach.clock)}, {breach.rule}"
        if not found.breaches:
            yield "Rules", "the model accepts the recording"
        if found.is_scanned:
            yield "Picture", "the light of that upload in the recorded scan"
        else:
            yield "Picture", "that upload's words, as no whole scan was recorded"
