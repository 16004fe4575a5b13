"""The cells of SU 1589429, with a column wire for every bit.

In the waveforms, one of `wall.halftone.lines` is high at a time, and a row takes one clock.

Source: SU 1589429.
"""

from ledwall_hdl.testbench import run_testbench

run_testbench("""
[matrix]
cell = "parallel-gated"
width = 16
height = 8

[picture]
depth = 8
""")
