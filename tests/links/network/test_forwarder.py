"""Frames from one socket to the other, on clocks that differ."""

import numpy as np
import pytest
from amaranth import ClockDomain, Module
from amaranth.sim import Simulator

from ledwall_hdl.links.network.forwarder import Forwarder

SHORT = 72  # with its preamble


def forwarded(frames, ppm, depth=32, wanted=(), error_at=None):
    """What leaves, the gaps between, and the clocks in which the card may send."""
    top, forwarder, out = Module(), Forwarder("source", "sink", depth), []
    top.domains += [ClockDomain(x, reset_less=True) for x in ("source", "sink")]
    top.submodules.forwarder = forwarder
    words = [x for frame in frames for x in [*(3 << 8 | byte for byte in frame), *[0x0D] * 12]]

    async def send(ctx):
        for number, word in enumerate(words):
            ctx.set(forwarder.rx.data, word & 255)
            ctx.set(forwarder.rx.control, 1 if number == error_at else word >> 8)
            await ctx.tick("source")

    async def take(ctx):
        tick = ctx.tick("sink").sample(forwarder.tx.control, forwarder.tx.data, forwarder.may)
        for clock in range(len(words) + len(wanted) * 3 + 100):
            ctx.set(forwarder.wants, clock in wanted)
            out.append((await tick)[2:])

    simulator = Simulator(top)
    simulator.add_clock(8e-9, domain="source")
    simulator.add_clock(8e-9 * (1 + ppm * 1e-6), phase=1.3e-9, domain="sink")
    simulator.add_testbench(send)
    simulator.add_testbench(take)
    simulator.run()
    control, data, may = np.array(out).T
    assert set(control) == {0, 3}
    assert not (control[1:] & may[:-1]).any()
    edges = np.flatnonzero(np.diff(control)) + 1
    found = [bytes(data[a:b].tolist()) for a, b in edges.reshape(-1, 2)]
    return found, np.diff(edges)[1::2], np.flatnonzero(may)


def frames_of(*lengths):
    return [np.random.default_rng(n).bytes(length) for n, length in enumerate(lengths)]


@pytest.mark.parametrize("ppm", [-600, 0, 600])  # three times what Ethernet allows
def test_a_full_line_is_repeated_byte_for_byte(ppm):
    frames = frames_of(*[1526, SHORT, 1526, 1526] * 4)
    found, gaps, _ = forwarded(frames, ppm)
    assert found == frames
    assert 11 <= gaps.min() <= gaps.max() <= 13


def test_frames_wait_while_the_card_replies_and_it_waits_for_one_that_is_passing():
    frames = frames_of(300, *[200] * 7, 1526)
    found, gaps, may = forwarded(frames, 200, 2048, range(100, 1700))
    assert found == frames
    assert (300 < may[0] < 330, may[-1], gaps.min()) == (True, 1700, 11)


def test_a_byte_that_the_phy_marks_as_wrong_does_not_arrive_as_it_was():
    frames = frames_of(SHORT)
    (found,), *_ = forwarded(frames, 0, error_at=20)
    assert [n for n in range(SHORT) if found[n] != frames[0][n]] == [20]
