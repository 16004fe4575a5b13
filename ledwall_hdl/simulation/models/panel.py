"""A model of HUB75 panels. It sees only the connector, and knows nothing of the driver."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ...light.curves import Ints
from ..trace import SAMPLE_BITS, Trace
from .breach import LONG_AGO, forbid
from .connector import Connector, Latches
from .light import Light
from .panel_chips import CHIP_MODELS, OUTPUTS
from .panel_outputs import Outputs
from .panel_rows import MANY_ROWS, NO_ROW


@dataclass(frozen=True)
class Pulses:
    """Each time that OE was low: from `start` until `end`."""

    start: Ints
    end: Ints

    def time_lit(self, start: int, end: int, loss: int = 0) -> int:
        return int((self.end.clip(start, end) - (self.start + loss).clip(start, end)).sum())


@dataclass(frozen=True, eq=False, kw_only=True)
class Hub75Panels(Connector):
    """Panels that show bit planes: while OE is low, the selected address shows the latched bits."""

    min_pulse_ns: float
    chip: str = "plain"
    loss_ns: float = 0  # what the chips swallow of each pulse

    def pulses(self, trace: Trace) -> Pulses:
        # OE is active low, so a trace, which starts low, starts with a pulse: normally empty.
        edges = np.concatenate([[0], trace.edges("hub75_oe_n"), [trace.clocks]])
        start, end = edges[0:-1:2], edges[1::2]
        kept = (end > start) & (start >= max(self.powered_from, self.judged_from))
        return Pulses(start[kept], end[kept])

    def addresses(self, trace: Trace) -> Ints:
        """The address that each pulse lights."""
        start = self.pulses(trace).start
        return self.rows.selected(trace, start, self.clock_ns, self.powered_from)

    def blanking(self, trace: Trace) -> Ints:
        """For each pulse, the clocks since an address pin last changed."""
        rows = np.concatenate([[LONG_AGO], trace.change_clocks("hub75_addr")])
        start = self.pulses(trace).start
        return np.asarray(start - rows[np.searchsorted(rows, start, side="right") - 1])

    def check(self, trace: Trace) -> None:
        """Raise `ProtocolBreach` at the first rule that the pins break."""
        for clocks, rule in self._shifting_faults(trace):
            forbid(clocks, rule)
        self._check_pulses(trace)
        self._check_commands(trace)

    def _check_pulses(self, trace: Trace) -> None:
        pulses, address = self.pulses(trace), self.addresses(trace)
        start, end = pulses.start, pulses.end
        for port, what in (("hub75_addr", "the row changes"), ("hub75_lat", "LAT moves")):
            changes = trace.change_clocks(port)
            during = np.searchsorted(changes, end, side="right") > np.searchsorted(changes, start)
            forbid(start[during], f"{what} while the panel is lit")
        forbid(start[trace.sample("hub75_lat", start) == 1], "LAT is high while the panel is lit")
        forbid(start[address >= self.rows.rows], "a row that does not exist is lit")
        forbid(start[address == MANY_ROWS], "several rows are lit at once")
        forbid(start[address == NO_ROW], "OE is low with no row selected")
        short = self._under(end - start, self.min_pulse_ns) & (end < trace.clocks)
        forbid(start[short], f"a light pulse is under {self.min_pulse_ns:g} ns")
        early = self._under(self.blanking(trace), self.blanking_ns)
        forbid(start[early], f"light follows a change of row within {self.blanking_ns:g} ns")

    def _check_commands(self, trace: Trace) -> None:
        chip, latches = CHIP_MODELS[self.chip], self.latches(trace)
        if chip.pixel_widths:
            known = np.isin(latches.width, [*chip.pixel_widths, *chip.registers, *chip.idle_widths])
            forbid(latches.clock[~known], f"LAT has a width that the {self.chip} reserves")
        writes = np.isin(latches.width, list(chip.registers))
        first_bit = (latches.shifted[writes] - self.pixels.shape[2]).clip(min=0)
        begin, end = self._edges(trace, "hub75_clk")[0][first_bit], latches.clock[writes]
        pulses = self.pulses(trace)
        lit = np.searchsorted(pulses.start, end) > np.searchsorted(pulses.end, begin, side="right")
        forbid(end[lit], "a register is written while the panel is lit")

    def _outputs_on(
        self, bits: Ints, latches: Latches, start: Ints, color: str
    ) -> NDArray[np.bool_]:
        """For each [pulse, column], whether the registers of that column's chip allow light."""
        columns = self.pixels.shape[2]
        chip_of_column = (columns - 1 - np.arange(columns)) // OUTPUTS  # from the input on
        on = np.ones((len(start), chip_of_column[0] + 1), dtype=np.bool_)
        for width, condition in CHIP_MODELS[self.chip].registers.items():
            shifted, write = np.unique(latches.last((width,), start), return_inverse=True)
            # The last bit to arrive is bit 0 of the nearest chip.
            at = shifted[:, None] - 1 - np.arange(on.shape[1] * OUTPUTS)
            at = at.reshape(len(shifted), on.shape[1], OUTPUTS)
            values = bits[at.clip(min=0)] @ (1 << np.arange(OUTPUTS))
            on &= (condition(values, color) & (at[..., -1] >= 0))[write]
        return on[:, chip_of_column]

    def outputs(self, trace: Trace) -> Outputs:
        """What the chips drive. If the panels are `strict`, the pins are checked first."""
        if self.strict:
            self.check(trace)
        pulses, latches = self.pulses(trace), self.latches(trace)
        lanes, _, columns = self.pixels.shape
        shifted = latches.last(CHIP_MODELS[self.chip].pixel_widths, pulses.start)
        at = (shifted[:, None] + np.arange(-columns, 0)).clip(min=0)
        # The zero at the end stands in for bits that were never shifted.
        data = np.pad(self.data(trace, self._edges(trace, "hub75_clk")[0]), ((0, 0), (0, 1)))
        outputs = np.zeros((3 * lanes, *at.shape), dtype=np.bool_)
        for pin, colors in enumerate(self._colors):
            bits = (data[pin // SAMPLE_BITS] >> pin % SAMPLE_BITS & 1) ^ self.inverted_data
            on = outputs[pin]
            for color in set(colors.tolist()):
                on |= self._outputs_on(bits, latches, pulses.start, "rgb"[color]) & (
                    colors == color
                )
            if self.strict:
                unknown = on.any(axis=1) & (shifted < columns)
                forbid(pulses.start[unknown], "light comes before a whole line is latched")
            on &= bits.astype(np.bool_)[at]
        times = pulses.start, pulses.end, self.blanking(trace)
        wiring = self.lit_rows(trace, pulses.start), self.leds, (*self.size, 3)
        return Outputs(*times, outputs, *wiring, self.clock_ns, self.loss_ns)

    def light(self, trace: Trace) -> Light:
        """The light that the panels give, if they are ideal but for their `loss_ns`."""
        return self.outputs(trace).light()
