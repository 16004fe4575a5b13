"""A cocotb bench: cocotbext-eth's RGMII model at a card's balls.

It sends the frames of job.json, and leaves the replies and the panels' pins in result.json.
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
    source = RgmiiSource(dut.rxd, dut.rx_ctl, dut.rx_clk)
    Clock(dut.rx_clk, 8000, "ps").start(start_high=False)
    await Timer(1, "us")
    sink = RgmiiSink(dut.txd, dut.tx_ctl, dut.tx_clk)
    cocotb.start_soon(record(dut, pins))
    for frame, pause_us in job:
        await Timer(pause_us, "us")
        if frame:
            await source.send(GmiiFrame.from_payload(bytes.fromhex(frame)))
            await source.wait()
    replies = [sink.recv_nowait() for _ in range(sink.count())]
    assert all(x.check_fcs() and x.get_preamble() == b"\x55" * 7 + b"\xd5" for x in replies)
    result = {"pins": pins, "replies": [x.get_payload().hex() for x in replies]}
    Path("result.json").write_text(json.dumps(result))
