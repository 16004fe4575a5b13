"""Every proof, and a fault for each that it must catch."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from ledwall_hdl.wall import load_wall
from tests.proofs import cells, hub75, scanning
from tests.proofs.prover import Bench
from tests.support import peer
from tests.support.helpers import small_panel
from tests.support.matrices import SYSTEMS


@dataclass(frozen=True)
class Proof:
    """`build(bench, case)` is proved for all `cases` at once, by induction over `steps`.

    Covers and faults need a trace from reset, so they use the `small` cases, for `reach` steps.
    A fault is (module, its text, the text to put in its place).
    """

    claim: str
    build: Callable
    cases: tuple
    small: tuple
    faults: tuple[tuple[str, str, str], ...]
    steps: int = 3
    reach: int = 25

    def bench(self, cases, *, for_a_trace=False):
        bench = Bench(for_a_trace)
        for case in cases:
            self.build(bench, case)
        return bench

    def trace_bench(self):
        return self.bench(self.small, for_a_trace=True)


def cell_proof(build, *faults, claim="lit for exactly `code` slots a period"):
    return Proof(claim, build, (1, 2, 3, 5, 8, 12, 16), (1, 3), faults)


ROW_SYSTEMS = tuple(name for name in SYSTEMS if "shift" not in name)
TINY_PANEL = small_panel(7, 4, 2, timing={"blanking_ns": 0})
ODD_PANEL = small_panel(24, 10, 9, timing={"shift_mhz": 12, "min_pulse_ns": 60, "blanking_ns": 0})
# Its top plane's pulse is as long as a line, so it is lit until just before LAT rises.
TINY_FM6126A = small_panel(
    16, 4, 2, panel={"driver": "fm6126a"}, picture={"subframes": 1}, timing={"min_pulse_ns": 330}
)
READY_PANEL, FAST_PANEL = load_wall("icebreaker"), peer.reference_wall()
# The longest pulse, in clocks, and the most pulses in one visit to a row.
BOUNDS = (FAST_PANEL, 256, 4), (TINY_PANEL, 4, 2)
FM6126A_BOUNDS = (READY_PANEL, 256, 3), (TINY_FM6126A, 32, 2)
LONG_PULSE = "panels.hub75_driver", "units_left[1:] == 0", "units_left == 0"

PROOFS = {
    "parallel-gated": cell_proof(
        cells.parallel_gated,
        ("cells.planes", "zip(halftone, planes,", "zip(halftone, planes[::-1],"),
    ),
    "serial-gated": cell_proof(
        cells.serial_gated, ("cells.serial_gated", "self.row & self.write", "self.write")
    ),
    "countdown-row": cell_proof(
        partial(cells.countdown, load="row"),
        ("cells.countdown", "was_selected & ~self.row", "~was_selected & self.row"),
    ),
    "countdown-frame": cell_proof(
        partial(cells.countdown, load="frame"), ("cells.planes", "initial=on", "initial=on | ~on")
    ),
    "countdown-rgb": replace(
        cell_proof(cells.countdown_rgb, ("cells.countdown_rgb", "2 - index", "index")),
        cases=(1, 2, 3, 5, 8, 10),  # six deeper counters at once can keep a solver for minutes
    ),
    "recirculating": cell_proof(
        cells.recirculating, ("cells.recirculating", "self.column, self.led)", "self.column, 0)")
    ),
    "undisturbed": cell_proof(
        cells.undisturbed,
        (
            "cells.recirculating",
            "code[-len(self.led) :]",
            "Mux(self.row, 0, code[-len(self.led) :])",
        ),
        claim="a recirculating row shows its old code while it is written",
    ),
    "one-row": Proof(
        "a scanner selects at most one row",
        scanning.one_row,
        (1, 2, 3, 8, 11, 96),
        (1, 5),
        (
            ("blocks.row_scanner", "row == y", "row >= y"),
            ("blocks.line_written.field_scanner", "self.enable & (field == parity)", "self.enable"),
        ),
    ),
    "one-row-in-walls": Proof(
        "every wall writes at most one row",
        scanning.one_row_in_a_wall,
        ROW_SYSTEMS,
        ROW_SYSTEMS,
        (("blocks.line_written.write_clock", "left.eq(self._bits)", "left.eq(self._bits + 1)"),),
        steps=10,
        reach=35,
    ),
    "intervals": Proof(
        "the timer's intervals are 2^(n-1) : ... : 1",
        scanning.intervals,
        tuple(range(1, 17)),
        (1, 4),
        (
            (
                "blocks.line_written.gradation_timer",
                "(1 << self.depth) - 1",
                "(1 << self.depth) - 2",
            ),
        ),
    ),
    "hub75-dark": Proof(
        "row and latch never change while lit",
        hub75.changes_in_the_dark,
        (FAST_PANEL, TINY_PANEL, ODD_PANEL),
        (TINY_PANEL,),
        (("panels.row_address", "reset_less=True)\n        with", ")\n        with"),),
        steps=18,
        reach=95,
    ),
    "hub75-bound": Proof(
        "no row stays lit past its bound",
        hub75.bounded_light,
        BOUNDS,
        BOUNDS[-1:],
        (
            LONG_PULSE,
            ("panels.piece_sequencer", "row.eq(wrapped(row, rows))", "row.eq(row)"),
        ),
        steps=34,
        reach=95,
    ),
    "fm6126a-dark": Proof(
        "with commands, row and latch never change while lit",
        hub75.changes_in_the_dark,
        (READY_PANEL, TINY_FM6126A),
        (TINY_FM6126A,),
        (("panels.chip_commands", "(left == width)", "(left == 0)"),),
        steps=18,
        reach=330,
    ),
    "fm6126a-bound": Proof(
        "with commands, no row stays lit past its bound",
        hub75.bounded_light,
        FM6126A_BOUNDS,
        FM6126A_BOUNDS[-1:],
        (LONG_PULSE,),
        steps=34,
        reach=330,
    ),
}
