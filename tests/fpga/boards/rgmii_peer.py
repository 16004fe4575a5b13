"""A cocotb bench: cocotbext-eth's RGMII model at a card's balls.

It sends the frames of job.json, and leaves the panels' pins, the replies, and what came out of
the second socket in result.json.
"""

import json
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import FallingEdge, Timer
from cocotbext.eth import GmiiFrame, RgmiiSink, RgmiiSource


async def record(dut, pins):
    while True:
        await FallingEdge(dut.card.clk)
        pins.append(str(dut.pins.value))


@cocotb.test()
async def do_job(dut):
    job, pins = json.loads(Path("job.json").read_text()), []
    sockets = "", "next_"
    sources = [
        RgmiiSource(*(getattr(dut, x + y) for y in ("rxd", "rx_ctl", "rx_clk"))) for x in sockets
    ]
    Clock(dut.rx_clk, 8000, "ps").start(start_high=False)
    Clock(dut.next_rx_clk, 8002, "ps").start(start_high=False)
    await Timer(1, "us")
    sinks = [
        RgmiiSink(*(getattr(dut, x + y) for y in ("txd", "tx_ctl", "tx_clk"))) for x in sockets
    ]
    cocotb.start_soon(record(dut, pins))
    for frame, pause_us, *socket in job:
        await Timer(pause_us, "us")
        if frame:
            await sources[sum(socket)].send(GmiiFrame.from_payload(bytes.fromhex(frame)))
            await sources[sum(socket)].wait()
    result = {"pins": pins}
    for name, sink in zip(("replies", "passed_on"), sinks, strict=True):
        frames = [sink.recv_nowait() for _ in range(sink.count())]
        assert all(x.check_fcs() and x.get_preamble() == b"\x55" * 7 + b"\xd5" for x in frames)
        result[name] = [x.get_payload().hex() for x in frames]
    Path("result.json").write_text(json.dumps(result))
