"""What a replay found: as text, as the start of a wall file, and as pictures."""

from collections.abc import Iterator
from pathlib import Path

import numpy as np
from PIL import Image

from ...light.curves import light_to_srgb
from ...light.pixels import PixelGroup
from ...wall.panels.self_pwm.tuning import written_words
from ..models.panel_chips import OUTPUTS
from ..models.self_pwm import chips
from ..models.self_pwm.chips import CHIP_MODELS
from ..models.self_pwm.memory import Words
from ..preview import draw_preview
from ..trace import Trace
from .decoding import Replay
from .wires import DATA_PINS

MOST_COMMANDS = 24
_NAMES = {chips.PRE_ACTIVATE: "pre-activate", chips.RESET: "reset"}
_NAMES |= {chips.ENABLE: "enable the outputs", chips.DISABLE: "disable the outputs"}


def _written(words: Words) -> str:
    """Those of the nearest chips on R1, G1 and B1."""
    return written_words(tuple(words[:3, -1].tolist()))


class Report:
    """`recorded` are the pins that the recording has, and `sample_ns` is None if it has no rate."""

    def __init__(
        self, found: Replay, trace: Trace, recorded: list[str], sample_ns: float | None
    ) -> None:
        self._found, self._trace, self._recorded, self._sample_ns = (
            found,
            trace,
            recorded,
            sample_ns,
        )
        self._chip, self._clk = CHIP_MODELS[found.model.chip], trace.edges("hub75_clk")[::2]
        begins = [np.searchsorted(self._clk, x.segments.begin) for x in found.reading.showings]
        rows = np.concatenate([[], *map(np.diff, begins)])
        self._row_clocks = int(np.median(rows)) if len(rows) else None

    def _time(self, samples: float) -> str:
        return (
            f"{samples * self._sample_ns / 1e6:,.3f} ms"
            if self._sample_ns
            else f"{samples:,} samples"
        )

    def _mhz(self, rises: np.ndarray) -> str:
        """Of a clock while it runs."""
        periods = np.diff(rises)
        period = periods[periods < 2 * np.median(periods)].mean()
        return (
            f"{1000 / period / self._sample_ns:.4g} MHz"
            if self._sample_ns
            else f"a period of {period:.3g} samples"
        )

    def commands(self) -> Iterator[tuple[int, int, str]]:
        """Of the first frame: the clock at which LAT rises, its width, and what it means."""
        memory, chip = self._found.reading.memory, self._chip
        latches = memory.latches
        vsync = int(np.argmax(np.isin(latches.width, chip.vsyncs)))
        data = np.flatnonzero(latches.width == chips.DATA)
        first, upload = data[data < vsync].max(initial=-1) + 1, data[data > vsync][0]
        clocks = latches.shifted - latches.width - latches.shifted[vsync] + latches.width[vsync]
        for latch in range(first, min(upload, first + MOST_COMMANDS)):
            width = int(latches.width[latch])
            meaning = "VSYNC" if width in chip.vsyncs else _NAMES.get(width, "")
            if width in chip.writes:
                words = memory.words(np.array([latch]))[:, 0]
                kind = (
                    "unlock"
                    if words[0, -1] in chips.KEYS
                    else "lock"
                    if words[0, -1] in chips.LOCKS
                    else "write"
                )
                number = f"write register {chip.numbered.get(width)}:" if chip.numbered else kind
                meaning = f"{number} {_written(words)}"
            yield int(clocks[latch]), width, meaning
        count = np.argmax(np.append(latches.width[upload:], 0) != chips.DATA)
        yield int(clocks[upload]), chips.DATA, f"the first of {count} grey words"

    def _rows(self) -> str:
        found, rises = self._found, self._found.model.oe_pulses(self._trace)[0]
        if not self._row_clocks:
            return "no scan was recorded"
        if self._chip.numbered:
            oe = f"OE is a grey clock of {self._mhz(rises)}"
        else:
            oe = f"OE is a row pulse, active {'low' if found.model.inverted_row_pulse else 'high'}"
        addressing = (
            f"{found.addressing} addressing"
            if found.addressing
            else "the recorded address pins do not follow it"
        )
        return f"{self._row_clocks} clocks each; {oe}; {addressing}"

    def lines(self, *, guessed: bool) -> Iterator[tuple[str, str]]:
        """Each with its heading."""
        found, (height, width) = self._found, self._found.model.size
        vsyncs = [frame.start for frame in found.reading.frames[1:]]
        frames = f", {self._time(int(np.median(np.diff(vsyncs))))} apart" if len(vsyncs) > 1 else ""
        guess = " (a guess; --driver names another)" * guessed
        yield "Recording", f"{self._time(self._trace.clocks)} of {' '.join(self._recorded)}"
        yield (
            "Chips",
            f"{found.model.chip.upper()}{guess}: {width // OUTPUTS} on each data pin, "
            f"{height // 2} scan lines",
        )
        yield "Clock", f"CLK has {self._mhz(self._clk)}"
        yield "Frames", f"{len(vsyncs)} VSYNC{'s' * (len(vsyncs) > 1)}{frames}"
        yield "Commands", f"{'Clock':>6}  Width"
        for clock, latch_width, meaning in self.commands():
            yield "", f"{clock:>6}  {latch_width:>5}  {meaning}".rstrip()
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
        how = (
            "the light of that upload in the recorded scan"
            if found.is_scanned
            else "that upload's words, as no whole scan was recorded"
        )
        yield "Picture", how

    def wall_file(self) -> str:
        found, (height, width) = self._found, self._found.model.size
        numbers = list(found.registers)
        first = numbers.index(min(numbers)) if numbers else 0
        numbers = sorted(numbers) if self._chip.numbered else numbers[first:] + numbers[:first]
        registers = found.model.preloaded if self._chip.numbered else found.registers
        lines = [
            "# From a recording of a working card. The size is that of its whole chain, as if",
            "# it were one panel with no multiplexing: correct it from the panel's label.",
            "[panel]",
            f"width = {width}",
            f"height = {height}",
            f'driver = "{found.model.chip}"',
            f'row_addressing = "{found.addressing or found.model.rows.kind}"',
        ]
        lines += ["inverted_row_pulse = true"] * found.model.inverted_row_pulse
        if missing := [pin for pin in DATA_PINS[:3] if pin not in self._recorded]:
            lines.append(
                f"# {' and '.join(missing)} had no signal, so another pin's words stand in."
            )
        lines.append("registers = [")
        for number in registers if self._chip.numbered else numbers:
            usual = "  # not recorded: the usual word" * (number not in found.registers)
            lines.append(f"    {_written(registers[number])},{usual}")
        lines.append("]")
        if self._row_clocks and not self._chip.numbered:
            lines += ["", "[timing]", f"row_clocks = {self._row_clocks}"]
        return "\n".join([*lines, ""])

    def save(self, folder: Path) -> None:
        """A data pin that was not recorded is dark."""
        found, (height, width) = self._found, self._found.model.size
        recorded = np.isin(DATA_PINS, self._recorded).reshape(2, 1, 3).repeat(height // 2, axis=0)
        words = found.words.reshape(2, 3, -1, width).transpose(0, 2, 3, 1).reshape(height, width, 3)
        y, x = np.indices((height, width))
        table = np.dstack([x, y, words * recorded]).reshape(-1, 5)
        np.savetxt(folder / "words.csv", table, "%d", ",", header="x,y,r,g,b", comments="")
        Image.fromarray(light_to_srgb(found.light * recorded)).save(folder / "picture.png")
        draw_preview(found.light * recorded, PixelGroup("rgb")).save(folder / "preview.png")
        (folder / "wall.toml").write_text(self.wall_file())
