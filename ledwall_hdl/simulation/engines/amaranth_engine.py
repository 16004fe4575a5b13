"""The engine that needs nothing installed: Amaranth's simulator."""

import sys
from array import array
from contextlib import nullcontext
from pathlib import Path

import numpy as np
from amaranth.sim import Simulator, SimulatorContext

from ...progress import Progress, quiet
from ..trace import WORD_BITS, Trace
from .harness import GROUP_BITS, Harness, Run, Stimulus

_WORD = (1 << WORD_BITS) - 1


def _record(records: "array[int]", clock: int, group: int, before: int, after: int) -> None:
    changed = before ^ after
    while changed:
        word = ((changed & -changed).bit_length() - 1) // WORD_BITS
        records.extend(
            (clock, group * GROUP_BITS // WORD_BITS + word, after >> word * WORD_BITS & _WORD)
        )
        changed &= ~(_WORD << word * WORD_BITS)


def _simulator(harness: Harness) -> Simulator:
    # Amaranth writes masks into Python source in decimal, and a large matrix's are too long
    # for Python's guard against slow conversions.
    limit = sys.get_int_max_str_digits()
    sys.set_int_max_str_digits(0)
    try:
        return Simulator(harness)
    finally:
        sys.set_int_max_str_digits(limit)


def run_amaranth(
    harness: Harness, stimulus: Stimulus, *, vcd: Path | None = None, progress: Progress = quiet
) -> Run:
    records = array("I")
    changes, beats = dict(harness.input_changes(stimulus)), stimulus.beats
    fed = None if beats else 0
    end = stimulus.limit if beats else stimulus.clocks

    async def testbench(ctx: SimulatorContext) -> None:
        nonlocal fed, end
        clock = taken = 0
        outputs = [0] * len(harness.outputs)
        tick = ctx.tick().sample(harness.ready, *harness.outputs)
        edges = zip(*(values.tolist() for values in stimulus.feed.edges()), strict=True)
        edge_clock, word = next(edges, (None, 0))
        ctx.set(harness.valid, fed is None)
        while clock < end:
            if clock % 1024 == 0:
                progress("Simulating", stimulus.share_done(clock, taken, fed))
            if clock in changes:
                ctx.set(harness.inputs, changes[clock])
            if fed is None:
                ctx.set(harness.payload, beats[taken])
            while clock == edge_clock:
                ctx.set(harness.feed, word)
                ctx.set(harness.feed_clock, 1)
                ctx.set(harness.feed_clock, 0)
                edge_clock, word = next(edges, (None, 0))
            _, _, ready, *sampled = await tick
            for group, values in enumerate(zip(outputs, sampled, strict=True)):
                _record(records, clock, group, *values)
            outputs = sampled
            clock += 1
            if fed is None and ready:
                taken += 1
                if taken == len(beats):
                    fed, end = clock, clock + stimulus.clocks
                    ctx.set(harness.valid, 0)

    progress("Elaborating")
    simulator = _simulator(harness)
    simulator.add_clock(1 / harness.clock_hz)
    simulator.add_testbench(testbench)
    with simulator.write_vcd(str(vcd)) if vcd else nullcontext():
        simulator.run()
    return Run(Trace(harness.ports, np.array(records, dtype=np.uint32).reshape(-1, 3), end), fed)
