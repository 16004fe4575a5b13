"""Traces from sources other than the engines: drawn by hand, or logged by a Verilog simulator."""

import subprocess

import numpy as np

from ledwall_hdl.simulation.trace import Trace

HUB75_PORTS = {"hub75_clk": 1, "hub75_lat": 1, "hub75_oe_n": 1, "hub75_addr": 5, "hub75_rgb": 6}


def sampled_trace(ports, clocks, values, end):
    """A trace of up to 32 wires, from their values at some clocks."""
    records = np.stack([clocks, np.zeros_like(clocks), values], axis=1)
    return Trace(ports, records[np.diff(values, prepend=0) != 0].astype(np.uint32), end)


def drawn_trace(waves):
    """`waves` gives each port's (width, value at every clock)."""
    values, shift = 0, 0
    for width, wave in waves.values():
        values = values + (np.array(list(map(int, wave))) << shift)
        shift += width
    ports = {name: width for name, (width, _) in waves.items()}
    return sampled_trace(ports, np.arange(len(values)), values, len(values))


def run_program(folder, *command):
    done = subprocess.run(list(map(str, command)), cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout
