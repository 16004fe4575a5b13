"""Latch cells by the method of addition: a comparator in place of the plane selector.

In the waveforms, `wall.scanner.read__enable` never falls: all 64 sweeps of a refresh read.

Source: UA 38680, and the paper on logic-time functions.
"""

from ledwall_hdl.testbench import run_testbench

run_testbench("""
[matrix]
cell = "latch"
modulation = "pulse-width"
width = 16
height = 8

[picture]
depth = 6
""")
