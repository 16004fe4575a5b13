"""The ready bitstreams for Gowin boards."""

import tempfile

from ledwall_hdl.fpga import build_bitstream
from ledwall_hdl.tables import text_table
from ledwall_hdl.tools import all_cores
from ledwall_hdl.wall import load_wall


def row(name):
    with tempfile.TemporaryDirectory() as folder:
        report = build_bitstream(load_wall(name), folder).report
    speeds = f"{report['clock_mhz']:g}", f"{report['fmax_mhz']:.0f}"
    return [name, report["logic_cells"], report["block_rams"], *speeds]


def measure():
    with all_cores() as pool:
        rows = list(pool.map(row, ["tang-nano-9k", "tang-nano-20k"]))
    return text_table(["", "LUTs", "Block RAMs", "Clock, MHz", "Fmax, MHz"], rows)
