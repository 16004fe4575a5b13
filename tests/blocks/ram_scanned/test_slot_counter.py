from itertools import groupby

from ledwall_hdl.blocks.ram_scanned.slot_counter import SlotCounter
from tests.support.helpers import run_bench


def test_only_slots_that_are_powers_of_two_read():
    counter, steps = SlotCounter(rows=3, depth=4), []

    async def testbench(ctx):
        ctx.set(counter.steps.ready, 1)
        for _ in range(3 * 16):
            steps.append(ctx.get(counter.steps.payload))
            await ctx.tick()

    run_bench(counter, testbench)
    kinds = ["-" if step.idle else "z" if step.zeros else str(step.select) for step in steps]
    assert "".join(kinds[::3]) == "z01-2---3-------"
    assert all(len(list(run)) % 3 == 0 for _, run in groupby(kinds))
    assert [step.row for step in steps] == [0, 1, 2] * 16
    assert [step.last for step in steps] == [0] * 47 + [1]
