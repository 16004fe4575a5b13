"""A model of HUB75 panels. It sees only the connector, and knows nothing of the driver."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...light.curves import Ints
from ..trace import Trace
from .breach import LONG_AGO, distance, forbid, under
from .light import Light
from .panel_chips import CHIP_MODELS, OUTPUTS
from .panel_outputs import Outputs
from .panel_rows import MANY_ROWS, NO_ROW, RowDrivers

# The strictest of the FM6124, FM6126A, ICN2037, ICN2038S and MBI5124 datasheets.
CLK_PHASE_NS = 20
DATA_SETUP_HOLD_NS = 5
LAT_SETUP_HOLD_NS = 7
LAT_PULSE_NS = 20


@dataclass(frozen=True)
class Pulses:
    """Each time that OE was low: from `start` until `end`."""

    start: Ints
    end: Ints

    def time_lit(self, start: int, end: int, loss: int = 0) -> int:
        return int((self.end.clip(start, end) - (self.start + loss).clip(start, end)).sum())


@dataclass(frozen=True)
class Latches:
    """Each fall of LAT: its clock, its width, and the number of bits shifted until then."""

    clock: Ints
    width: Ints
    shifted: Ints

    def last(self, widths: tuple[int, ...], clocks: Ints) -> Ints:
        """The bits shifted by the last latch of these widths before each clock; 0 if none."""
        kept = np.isin(self.width, widths) if widths else slice(None)
        return np.concatenate([[0], self.shifted[kept]])[np.searchsorted(self.clock[kept], clocks)]


@dataclass(frozen=True, eq=False)
class Hub75Panels:
    """Chains of panels, on which `pixels[lane, address, column]` is wired to that output.

    A lane is three data pins. Pixels are numbered in rows of a picture of `size`, which is
    (height, width), and -1 is an output with no LED. Bits are taken on the rising edge of CLK,
    and the first of a line travels furthest, to column 0. A latch acts at the fall of LAT.
    While OE is low, the selected address shows the latched bits.
    """

    pixels: Ints
    size: tuple[int, int]
    rows: RowDrivers
    clock_ns: float  # the length of one clock of the trace
    min_pulse_ns: float
    blanking_ns: float
    chip: str = "plain"
    # The colours of the LEDs behind the R, G and B pins: of all, or of each [lane, column].
    color_order: str | NDArray[np.str_] = "rgb"
    inverted_data: bool = False
    loss_ns: float = 0  # what the chips swallow of each pulse
    powered_from: int = 0  # the clock before which the panels see nothing
    judged_from: int = 0  # pulses that begin before it are left out
    strict: bool = True  # otherwise it shows what it can of pins that break its rules

    def _under(self, clocks: Ints, limit_ns: float) -> NDArray[np.bool_]:
        return under(clocks, self.clock_ns, limit_ns)

    def _edges(self, trace: Trace, port: str) -> tuple[Ints, Ints]:
        """The rise and the fall of each pulse that begins after power-up."""
        edges = trace.edges(port)
        edges = edges[2 * np.searchsorted(edges[::2], self.powered_from) :]
        return edges[::2], edges[1::2]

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
        rows = np.concatenate([[LONG_AGO], np.unique(trace.changes("hub75_addr")[1])])
        start = self.pulses(trace).start
        return np.asarray(start - rows[np.searchsorted(rows, start, side="right") - 1])

    def latches(self, trace: Trace) -> Latches:
        clk, (rise, fall) = self._edges(trace, "hub75_clk")[0], self._edges(trace, "hub75_lat")
        shifted = np.searchsorted(clk, fall)
        return Latches(fall, shifted - np.searchsorted(clk, rise[: len(fall)]), shifted)

    def check(self, trace: Trace) -> None:
        """Raise `ProtocolBreach` at the first rule that the pins break."""
        self._check_shifting(trace)
        self._check_pulses(trace)
        self._check_commands(trace)

    def _check_shifting(self, trace: Trace) -> None:
        rises, falls = self._edges(trace, "hub75_clk")
        clk = np.sort(np.concatenate([rises, falls]))
        forbid(clk[1:][self._under(np.diff(clk), CLK_PHASE_NS)], "CLK is too fast")
        for port, limit_ns, what in (
            ("hub75_rgb", DATA_SETUP_HOLD_NS, "data"),
            ("hub75_lat", LAT_SETUP_HOLD_NS, "LAT"),
        ):
            moves = trace.changes(port)[1]
            near = self._under(distance(moves, rises), limit_ns)
            forbid(moves[near], f"{what} moves on a rising CLK")
        rise, fall = self._edges(trace, "hub75_lat")
        forbid(fall[self._under(fall - rise[: len(fall)], LAT_PULSE_NS)], "LAT is too short")

    def _check_pulses(self, trace: Trace) -> None:
        pulses, address = self.pulses(trace), self.addresses(trace)
        start, end = pulses.start, pulses.end
        for port, what in (("hub75_addr", "the row changes"), ("hub75_lat", "LAT moves")):
            changes = np.unique(trace.changes(port)[1])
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
        lanes, rows, columns = self.pixels.shape
        shifted = latches.last(CHIP_MODELS[self.chip].pixel_widths, pulses.start)
        at = (shifted[:, None] + np.arange(-columns, 0)).clip(min=0)
        # The zero at the end stands in for bits that were never shifted.
        data = np.append(trace.sample("hub75_rgb", self._edges(trace, "hub75_clk")[0]), 0)
        outputs = np.zeros((3 * lanes, *at.shape), dtype=np.bool_)
        for pin, colors in enumerate(self._colors):
            bits, on = (data >> pin & 1) ^ self.inverted_data, outputs[pin]
            for color in set(colors.tolist()):
                on |= self._outputs_on(bits, latches, pulses.start, "rgb"[color]) & (
                    colors == color
                )
            if self.strict:
                unknown = on.any(axis=1) & (shifted < columns)
                forbid(pulses.start[unknown], "light comes before a whole line is latched")
            on &= bits.astype(np.bool_)[at]
        lines = self.rows.lines(trace, pulses.start, self.powered_from)
        if self.rows.kind == "binary":  # a decoder has no input for the pins above its own
            size = 1 << (rows - 1).bit_length()
            lines = np.asarray(lines.reshape(len(at), 32 // size, size).any(axis=1))
        pixels = self.pixels.repeat(3, axis=0)
        leds = np.where(pixels < 0, -1, 3 * pixels + self._colors[:, None])
        times = pulses.start, pulses.end, self.blanking(trace)
        wiring = lines[:, :rows], leds, (*self.size, 3)
        return Outputs(*times, outputs, *wiring, self.clock_ns, self.loss_ns)

    @cached_property
    def _colors(self) -> Ints:
        """For each [pin, column], 0 if its LEDs are red, 1 if green and 2 if blue."""
        orders = np.broadcast_to(self.color_order, self.pixels.shape[::2])
        return np.array(
            [["rgb".index(order[pin]) for order in lane] for lane in orders for pin in range(3)]
        )

    def light(self, trace: Trace) -> Light:
        """The light that the panels give, if they are ideal but for their `loss_ns`."""
        return self.outputs(trace).light()
