"""Traces from sources other than the engines: drawn by hand, or logged by a Verilog simulator."""

import subprocess

import numpy as np

from ledwall_hdl.simulation.models.panel import Hub75Panels
from ledwall_hdl.simulation.models.panel_rows import RowDrivers
from ledwall_hdl.simulation.trace import Trace

HUB75_PORTS = {"hub75_clk": 1, "hub75_lat": 1, "hub75_oe_n": 1, "hub75_addr": 5, "hub75_rgb": 6}


def sampled_trace(ports, clocks, values, end):
    """A trace of up to 63 wires, from their values at some clocks."""
    words = np.stack([values & 0xFFFF_FFFF, values >> 32], axis=1)
    sample, word = np.nonzero(np.diff(words, axis=0, prepend=0))
    records = np.stack([clocks[sample], word, words[sample, word]], axis=1)
    return Trace(ports, records.astype(np.uint32), end)


def printed_trace(text):
    """From lines that end in a panel's pins in binary, one for each clock. An X is an error."""
    values = [int(line.split()[-1], 2) for line in text.splitlines()]
    return sampled_trace(HUB75_PORTS, np.arange(len(values)), np.array(values), len(values))


def drawn_trace(waves):
    """`waves` gives each port's (width, value at every clock)."""
    values, shift = 0, 0
    for width, wave in waves.values():
        values = values + (np.array(list(map(int, wave))) << shift)
        shift += width
    ports = {name: width for name, (width, _) in waves.items()}
    return sampled_trace(ports, np.arange(len(values)), values, len(values))


def direct_panels(columns, rows, kind="binary", **options):
    """The model of one chain with no map, at 20 ns a clock."""
    pixels = np.arange(2 * rows * columns).reshape(2, rows, columns)
    drivers = RowDrivers(rows, kind, period_ns=80)
    times = {"clock_ns": 20, "min_pulse_ns": 40, "blanking_ns": 60}
    return Hub75Panels(pixels=pixels, size=(2 * rows, columns), rows=drivers, **times, **options)


class BitBanger:
    """Drives a connector a pin at a time, as a program on a microcontroller would."""

    def __init__(self, addr=0):
        self.pins = {"clk": 0, "lat": 0, "oe_n": 1, "addr": addr, "rgb": 0}
        self.history = []
        self.set()

    def set(self, clocks=2, **pins):
        for name, value in pins.items():
            if name in "abcde":
                bit = "abcde".index(name)
                name, value = "addr", self.pins["addr"] & ~(1 << bit) | value << bit
            self.pins[name] = int(value)
        self.history += [dict(self.pins)] * clocks

    def shift(self, words, width):
        for left, word in zip(reversed(range(len(words))), words, strict=True):
            self.set(clk=0, rgb=word, lat=left < width)
            self.set(clk=1)
        self.set(clk=0, lat=width == 0)
        self.set(lat=0)

    def write(self, value, width, chips):
        self.shift([63 * int(bit) for bit in f"{value:016b}" * chips], width)

    def flash(self):
        self.set(4)
        self.set(3, oe_n=0)
        self.set(oe_n=1)

    def time_on(self, panels):
        waves = {
            port: (width, [pins[port.removeprefix("hub75_")] for pins in self.history])
            for port, width in HUB75_PORTS.items()
        }
        return panels.light(drawn_trace(waves)).time_on(0, len(self.history))


def run_program(folder, *command):
    done = subprocess.run(list(map(str, command)), cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:] + done.stderr[-2000:]
    return done.stdout
