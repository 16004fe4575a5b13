"""Countdown cells that are loaded by the fall of their row lines.

In the waveforms, all of `wall.reload.rows` pulse once a refresh, which keeps the picture lit.

Source: The utility model of the shift-register and down-counter cell.
"""

from ledwall_hdl.testbench import run_testbench

run_testbench("""
[matrix]
cell = "countdown"
load = "row"
width = 16
height = 8

[picture]
depth = 8
""")
