"""The ring between the line's clock and the core's, with a reader that is held up."""

import numpy as np
import pytest
from amaranth import ClockDomain, Module
from amaranth.lib import data
from amaranth.sim import Simulator

from ledwall_hdl.links.network.payload_ring import PayloadRing
from ledwall_hdl.wall.plan.ring import Ring

PAYLOAD = data.StructLayout({"length": 11, "push": 1})


def read_out(*rounds):
    """Each round's (payload, sound, push) come unread. Then all are read, as (payload, push)."""
    top, store, taken = Module(), PayloadRing(PAYLOAD, Ring(4096, 48e-6)), []
    top.domains += [ClockDomain("sync"), ClockDomain("line", reset_less=True)]
    top.submodules.store = store
    arriving, stored = store.arriving, store.stored

    async def strobe(ctx, signal, value, rest):
        ctx.set(signal, value)
        await ctx.tick("line")
        ctx.set(signal, 0)
        await ctx.tick("line").repeat(rest)

    async def send(ctx, payload, sound, push):
        await strobe(ctx, arriving.begins, 1, 10)
        for byte in payload:
            ctx.set(arriving.data.valid, 1)
            ctx.set(arriving.data.byte, byte)
            await ctx.tick("line")
        await strobe(ctx, arriving.data.valid, 0, 8)
        ctx.set(arriving.payload.length, len(payload))
        ctx.set(arriving.payload.push, push)
        await strobe(ctx, arriving.sound, sound, 40)

    async def take(ctx):
        packet, payload = ctx.get(stored.payloads.payload), b""
        while len(payload) < packet.length:
            ctx.set(stored.address, packet.start + len(payload) // 3)
            await ctx.tick()
            payload += ctx.get(stored.word).to_bytes(3)
        await ctx.tick()
        ctx.set(stored.payloads.ready, 1)
        await ctx.tick()
        ctx.set(stored.payloads.ready, 0)
        return payload[: packet.length], packet.push

    async def bench(ctx):
        ctx.set(stored.read, 1)
        for packets in rounds:
            for packet in packets:
                await send(ctx, *packet)
            taken.append([])
            while ctx.get(stored.payloads.valid):
                taken[-1].append(await take(ctx))
            await ctx.tick().repeat(6)

    simulator = Simulator(top)
    simulator.add_clock(20e-9)
    simulator.add_clock(8e-9, domain="line")
    simulator.add_testbench(bench)
    simulator.run()
    return taken


@pytest.mark.parametrize(("length", "held"), [(1462, 8), (600, 18), (7, 128)])
def test_it_holds_128_packets_or_12_kb_and_a_loss_cancels_the_next_push(length, held):
    random = np.random.default_rng(length)
    payloads = [random.bytes(length) for _ in range(held + 1)]
    flood = [(payload, 1, 0) for payload in payloads]
    pushes = [(payloads[0], 1, 1), (b"", 1, 1)]
    assert read_out(flood, pushes) == [
        [(payload, 0) for payload in payloads[:held]],
        [(payloads[0], 0), (b"", 1)],
    ]


def test_a_bad_frame_that_overruns_the_ring_spoils_nothing_and_takes_no_room():
    random = np.random.default_rng(0)
    good = [(random.bytes(length), 1, 1) for length in (*[1462] * 7, 1, 1400)]
    packets = [*good[:7], (b"\xff" * 2047, 0, 1), *good[7:]]
    assert read_out(packets) == [[(payload, 1) for payload, *_ in good]]
