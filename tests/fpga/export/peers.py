"""cocotb benches that drive an exported core with other people's bus models.

Each reads its job from job.json, and leaves the panel's pins at every clock in pins.json.
"""

import json
import random
from pathlib import Path

import cocotb
from cocotb.clock import Clock
from cocotb.triggers import ClockCycles, FallingEdge
from cocotbext.axi import AxiStreamBus, AxiStreamFrame, AxiStreamSource
from cocotbext.uart import UartSource
from cocotbext.wishbone.driver import WBOp, WishboneMaster

from tests.support.waveforms import HUB75_PORTS

WISHBONE = {"cyc": "cyc", "stb": "stb", "we": "we", "adr": "adr", "sel": "sel", "ack": "ack"}
WISHBONE |= {"datwr": "dat_w", "datrd": "dat_r"}
IDLE = {"brightness": 255, "s_axis_tvalid": 0, "uart_rx": 1, "wb_cyc": 0, "wb_stb": 0}


async def record(dut, pins):
    while True:
        await FallingEdge(dut.clk)
        pins.append("".join(str(getattr(dut, name).value) for name in reversed(HUB75_PORTS)))


async def send_stream(dut, step, sources):
    if "axi" not in sources:
        clock = dut.s_axis_aclk if hasattr(dut, "s_axis_aclk") else dut.clk
        source = AxiStreamSource(AxiStreamBus.from_prefix(dut, "s_axis"), clock, byte_lanes=1)
        pauses = random.Random(1)
        source.set_pause_generator(iter(lambda: pauses.random() < 0.4, None))
        sources["axi"] = source
    for y, line in enumerate(step["stream"]):
        await sources["axi"].send(AxiStreamFrame(line, tuser=[y == 0] + [0] * (len(line) - 1)))
    await sources["axi"].wait()


async def run_bus(dut, step, sources):
    if "bus" not in sources:
        sources["bus"] = WishboneMaster(dut, "wb", dut.clk, signals_dict=WISHBONE)
    operations = [WBOp(adr=adr, dat=dat, sel=sel, idle=adr % 2) for adr, dat, sel in step["bus"]]
    results = await sources["bus"].send_cycle(operations)
    return [int(x.datrd) for x, op in zip(results, operations, strict=True) if op.dat is None]


@cocotb.test(timeout_time=20, timeout_unit="ms")
async def do_job(dut):
    job, pins, reads, sources = json.loads(Path("job.json").read_text()), [], [], {}
    for name, period_ps in job["clocks"].items():
        Clock(getattr(dut, name), period_ps, "ps").start(start_high=False)
    for name, value in IDLE.items():
        if hasattr(dut, name):
            getattr(dut, name).value = value
    dut.rst.value = 1
    await ClockCycles(dut.clk, 2)
    dut.rst.value = 0
    cocotb.start_soon(record(dut, pins))
    await ClockCycles(dut.clk, 2)

    for step in job["steps"]:
        if "stream" in step:
            await send_stream(dut, step, sources)
        elif "bus" in step:
            reads += await run_bus(dut, step, sources)
        elif "serial" in step:
            source = UartSource(dut.uart_rx, baud=step["baud"])
            await source.write(bytes.fromhex(step["serial"]))
            await source.wait()
        else:
            await ClockCycles(dut.clk, step["wait"])
    Path("pins.json").write_text(json.dumps({"pins": pins, "reads": reads}))
