"""Every proof, and a fault for each that it must catch."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from tests.proofs import cells, hub75, hub75_cases, scanning, self_pwm
from tests.proofs.prover import Bench
from tests.support.matrices import SYSTEMS


@dataclass(frozen=True)
class Proof:
    """`build(bench, case)` is proved for all `cases`, by induction over `steps`.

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
    apart: bool = False  # its cases are large, and are proved one at a time

    def bench(self, cases, *, for_a_trace=False):
        bench = Bench(for_a_trace)
        for case in cases:
            self.build(bench, case)
        return bench

    def trace_bench(self):
        return self.bench(self.small, for_a_trace=True)


def cell_proof(build, *faults, claim="lit for exactly `code` slots a period"):
    return Proof(claim, build, (1, 2, 3, 5, 8, 12, 16), (1, 3), faults)


def panel_proof(walls, cases, small, *faults, steps=26, reach=100):
    claim = f"row and latch change only in the dark, and no row stays lit, with {walls}"
    return Proof(
        claim,
        hub75.keeps_the_panel_safe,
        (*cases, small),
        (small,),
        faults,
        steps,
        reach,
        apart=True,
    )


def counting_proof(chips, cases, small, *faults, reach):
    claim = f"the row address and the chips' row counter never part, with {chips}"
    return Proof(claim, self_pwm.rows_never_part, cases, (small,), faults, 70, reach, apart=True)


ROW_SYSTEMS = tuple(name for name in SYSTEMS if "shift" not in name)


PROOFS = {
    "parallel-gated": cell_proof(
        cells.parallel_gated,
        ("cells.planes", "zip(halftone, planes,", "zip(halftone, planes[::-1],"),
    ),
    "serial-gated": cell_proof(
        cells.serial_gated, ("cells.serial_gated", "m.If(self.row)", "m.If(1)")
    ),
    "countdown-row": cell_proof(
        partial(cells.countdown, load="row"),
        ("cells.countdown", "falling=by_row", "falling=False"),
    ),
    "countdown-frame": cell_proof(
        partial(cells.countdown, load="frame"),
        ("cells.planes", "initial=lit", "initial=lit | ~lit"),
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
    "hub75": panel_proof(
        "plain panels",
        hub75_cases.PLAIN,
        hub75_cases.SMALL_PLAIN,
        ("panels.row_address", "reset_less=True)\n        with", ")\n        with"),
        ("panels.hub75_driver", "ticks_left[1:] == 0", "ticks_left == 0"),
        ("panels.hub75_driver", "waits.eq(step.new_row)", "waits.eq(~step.new_row)"),
    ),
    "hub75-commands": panel_proof(
        "chips with commands",
        hub75_cases.COMMANDS,
        hub75_cases.SMALL_COMMANDS,
        ("panels.chip_commands", "(left == width)", "(left == 0)"),
        reach=330,
    ),
    "hub75-shifted": panel_proof(
        "shifted rows",
        hub75_cases.SHIFTED,
        hub75_cases.SMALL_SHIFTED,
        ("panels.row_address", "pulse == row[", "pulse != row["),
        ("panels.row_address", "left.eq(4 * shifter", "left.eq(4 + 4 * shifter"),
    ),
    "hub75-cables": panel_proof(
        "several cables",
        hub75_cases.CABLES,
        hub75_cases.SMALL_CABLES,
        ("panels.hub75_driver", "(elapsed >= period)", "(elapsed >= 0)"),
        steps=32,
    ),
    "hub75-searched": panel_proof(
        "searched schedules",
        hub75_cases.SEARCHED,
        hub75_cases.SMALL_SEARCHED,
        ("panels.piece_sequencer", "row.eq(wrapped(row, rows))", "row.eq(row)"),
    ),
    "row-pulse": counting_proof(
        "a row pulse",
        self_pwm.ROW_PULSE,
        self_pwm.SMALL_ROW_PULSE,
        ("panels.self_pwm.row_scan", "rows.row.eq(next_row)", "rows.row.eq(next_row + 1)"),
        ("panels.self_pwm.driver", "ends & (scan.idle | ~entry.between_scans)", "ends"),
        reach=170,
    ),
    "grey-clock": counting_proof(
        "a grey clock",
        self_pwm.GREY_CLOCK,
        self_pwm.SMALL_GREY_CLOCK,
        ("panels.self_pwm.row_scan", "rises = [(x.pulses - 1)", "rises = [(x.pulses - 2)"),
        reach=110,
    ),
}
