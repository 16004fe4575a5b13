"""What all models of HUB75 panels share: their wiring, and how they read CLK and LAT."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from ...light.curves import Ints
from ..trace import SAMPLE_BITS, Trace
from .breach import distance, under
from .panel_rows import RowDrivers

# The strictest of the FM6124, FM6126A, ICN2037, ICN2038S and MBI5124 datasheets.
CLK_PHASE_NS = 20
DATA_SETUP_HOLD_NS = 5
LAT_SETUP_HOLD_NS = 7
LAT_PULSE_NS = 20


@dataclass(frozen=True)
class Latches:
    """Each pulse of LAT: the clock of its fall, its width, and the bits shifted until then."""

    clock: Ints
    width: Ints
    shifted: Ints
    rise: Ints

    @classmethod
    def of(cls, clk: Ints, rise: Ints, fall: Ints) -> "Latches":
        """From the rises of CLK, and the edges of LAT."""
        rise, shifted = rise[: len(fall)], np.searchsorted(clk, fall)
        return cls(fall, shifted - np.searchsorted(clk, rise), shifted, rise)

    def last(self, widths: tuple[int, ...], clocks: Ints) -> Ints:
        """The bits shifted by the last latch of these widths before each clock; 0 if none."""
        kept = np.isin(self.width, widths) if widths else slice(None)
        return np.concatenate([[0], self.shifted[kept]])[np.searchsorted(self.clock[kept], clocks)]


@dataclass(frozen=True, eq=False, kw_only=True)
class Connector:
    """Chains of panels, on which `pixels[lane, address, column]` is wired to that output.

    A lane is three data pins. Pixels are numbered in rows of a picture of `size`, which is
    (height, width), and -1 is an output with no LED. Bits are taken on the rising edge of CLK,
    and the first of a line travels furthest, to column 0. A latch acts at the fall of LAT.
    """

    pixels: Ints
    size: tuple[int, int]
    rows: RowDrivers
    clock_ns: float  # the length of one clock of the trace
    blanking_ns: float
    # The colours of the LEDs behind the R, G and B pins: of all, or of each [lane, column].
    color_order: str | NDArray[np.str_] = "rgb"
    inverted_data: bool = False
    powered_from: int = 0  # the clock before which the panels see nothing
    judged_from: int = 0  # what begins before it is left out
    strict: bool = True  # otherwise it shows what it can of pins that break its rules
    resolution: int = 0  # the clocks by which an edge may be off: 1 in a recording

    def _under(self, clocks: Ints, limit_ns: float) -> NDArray[np.bool_]:
        return under(clocks + self.resolution, self.clock_ns, limit_ns)

    def _once_powered(self, edges: Ints) -> Ints:
        """Those of the pulses that begin after power-up."""
        return edges[2 * np.searchsorted(edges[::2], self.powered_from) :]

    def _edges(self, trace: Trace, port: str, *, inverted: bool = False) -> tuple[Ints, Ints]:
        """Where each of those pulses begins and ends. If `inverted`, they are low."""
        edges = trace.edges(port)
        edges = self._once_powered(np.setxor1d(edges, [0]) if inverted else edges)
        return edges[::2], edges[1::2]

    def data(self, trace: Trace, clocks: Ints) -> Ints:
        """The data pins as [pin // `SAMPLE_BITS`, one of `clocks`], with a bit for each pin."""
        groups = range(0, 3 * len(self.pixels), SAMPLE_BITS)
        return np.stack([trace.sample("hub75_rgb", clocks, first) for first in groups])

    def latches(self, trace: Trace) -> Latches:
        return Latches.of(self._edges(trace, "hub75_clk")[0], *self._edges(trace, "hub75_lat"))

    def _shifting_faults(self, trace: Trace) -> Iterator[tuple[Ints, str]]:
        """For each rule of CLK, LAT and the data: the clocks that break it, and the rule."""
        clk = self._once_powered(trace.edges("hub75_clk"))
        rises = clk[::2]
        yield clk[1:][self._under(np.diff(clk), CLK_PHASE_NS)], "CLK is too fast"
        for port, limit_ns, what in (
            ("hub75_rgb", DATA_SETUP_HOLD_NS, "data"),
            ("hub75_lat", LAT_SETUP_HOLD_NS, "LAT"),
        ):
            moves = trace.change_clocks(port)
            yield (
                moves[self._under(distance(moves, rises), limit_ns)],
                f"{what} moves on a rising CLK",
            )
        rise, fall = self._edges(trace, "hub75_lat")
        yield fall[self._under(fall - rise[: len(fall)], LAT_PULSE_NS)], "LAT is too short"

    def lit_rows(self, trace: Trace, clocks: Ints) -> NDArray[np.bool_]:
        """For each [one of `clocks`, row], whether that row is selected."""
        lines, rows = self.rows.lines(trace, clocks, self.powered_from), self.pixels.shape[1]
        if self.rows.kind == "binary":  # a decoder has no input for the pins above its own
            size = 1 << (rows - 1).bit_length()
            lines = np.asarray(lines.reshape(len(clocks), 32 // size, size).any(axis=1))
        return lines[:, :rows]

    @cached_property
    def _colors(self) -> Ints:
        """For each [pin, column], 0 if its LEDs are red, 1 if green and 2 if blue."""
        orders = np.broadcast_to(self.color_order, self.pixels.shape[::2])
        return np.array(
            [["rgb".index(order[pin]) for order in lane] for lane in orders for pin in range(3)]
        )

    @cached_property
    def leds(self) -> Ints:
        """The number of the LED at each [pin, row, column]; -1 if there is none."""
        pixels = self.pixels.repeat(3, axis=0)
        return np.where(pixels < 0, -1, 3 * pixels + self._colors[:, None])
