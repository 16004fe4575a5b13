"""Walls, pictures and runs that many tests share. Expected values come from the specification."""

import json
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from amaranth import ClockDomain, Module
from amaranth.sim import Simulator

from ledwall_hdl.simulation.engines.amaranth_engine import run_amaranth
from ledwall_hdl.simulation.engines.cxxrtl_engine import run_cxxrtl
from ledwall_hdl.simulation.engines.cxxrtl_model import find_compiler
from ledwall_hdl.simulation.engines.harness import Harness
from ledwall_hdl.systems import wall_core
from ledwall_hdl.wall import parse_wall

ROOT = Path(__file__).parents[2]
# For a long run, or for many runs of one harness: compiling takes as long as some 20,000 clocks.
run_long = run_cxxrtl if find_compiler() else run_amaranth


def wall_text(**tables):
    """A list gives an array of tables."""
    return "".join(
        (f"[[{name}]]\n" if isinstance(given, list) else f"[{name}]\n")
        + "".join(f"{key} = {json.dumps(value)}\n" for key, value in table.items())
        for name, given in tables.items()
        for table in (given if isinstance(given, list) else [given])
    )


def make_wall(**tables):
    return parse_wall(wall_text(**tables))


def small_panel(width=4, height=4, depth=4, **tables):
    picture = {"depth": depth, "curve": "linear", **tables.pop("picture", {})}
    panel = {"width": width, "height": height, **tables.pop("panel", {})}
    return make_wall(panel=panel, picture=picture, **tables)


def photograph(name="astronaut.png"):
    """A public-domain photograph from scikit-image: NASA's astronaut.png, SpaceX's rocket.jpg."""
    return Path(find_spec("skimage").origin).parent / "data" / name


def noise(wall, seed=0):
    return np.random.default_rng(seed).integers(0, 256, (wall.height, wall.width, 3), np.uint8)


def spacings(seed, longest, count=6):
    """From none at all, through every order of magnitude."""
    random = np.random.default_rng(seed)
    return (longest ** random.random(count) * (random.random(count) < 0.7)).astype(int).tolist()


def every_code(wall):
    """A picture whose every row address has all 256 codes, if the wall is wide enough."""
    codes = np.arange(wall.height // 2 * wall.width * 3).reshape(-1, wall.width, 3) % (
        wall.width * 3
    )
    return (np.concatenate([codes, codes + wall.width * 3]) % 256).astype(np.uint8)


def linear_levels(picture, depth):
    return np.rint(picture / 255 * (2**depth - 1)).astype(int)


def srgb_levels(picture, depth):
    value = picture / 255
    light = np.where(value <= 0.04045, value / 12.92, ((value + 0.055) / 1.055) ** 2.4)
    return np.rint(light * (2**depth - 1)).astype(int)


def run_wall(plan, stimulus, engine=run_amaranth):
    return engine(Harness(wall_core(plan), plan.clock_hz), stimulus)


def frames_shown(light, start, end, period, frames):
    """For each refresh from `start`, the index of the one of `frames` whose light it gave."""
    shown = []
    for first in range(start, end - period + 1, period):
        on = light.time_on(first, first + period)
        matches = [index for index, frame in enumerate(frames) if np.array_equal(on, frame)]
        assert matches, f"the refresh from clock {first} shows no whole frame"
        shown.append(matches[0])
    return shown


def tpm2_frame(picture):
    return b"\xc9\xda" + picture.size.to_bytes(2, "big") + picture.tobytes() + b"\x36"


def serial_drives(data, bit_clocks, start=0):
    """The changes of `rx` that send bytes back to back, and the clock at which they end."""
    bits = [bit for byte in data for bit in (0, *(byte >> k & 1 for k in range(8)), 1)]
    drives = [(start + round(n * bit_clocks), "rx", bit) for n, bit in enumerate(bits)]
    return drives, start + round(len(bits) * bit_clocks)


def run_bench(design, *testbenches):
    top = Module()
    top.domains.sync = ClockDomain()
    top.submodules.design = design
    simulator = Simulator(top)
    simulator.add_clock(1e-6)
    for testbench in testbenches:
        simulator.add_testbench(testbench)
    simulator.run()


def cycles(design, inputs, *outputs):
    """Apply one dict of inputs in each cycle; return the named outputs as seen in each."""
    seen = []

    async def testbench(ctx):
        held = {}
        for values in inputs:
            for name, value in values.items():
                if name not in held or held[name] != value:  # each `set` settles the whole design
                    ctx.set(getattr(design, name), value)
            held |= values
            seen.append([ctx.get(getattr(design, name)) for name in outputs])
            await ctx.tick()

    run_bench(design, testbench)
    columns = [list(column) for column in zip(*seen, strict=True)]
    return columns if len(outputs) > 1 else columns[0]


def pixels_out(trace):
    """The payload on `pixels` in each cycle in which it was valid."""
    clocks = np.arange(trace.clocks)
    return trace.sample(
        "pixels_payload", clocks[trace.sample("pixels_valid", clocks) == 1]
    ).tolist()
