"""Latch cells by the method of addition: a comparator in place of the plane selector.

In the waveforms, `wall.scanner.read__enable` never falls: all 64 sweeps of a refresh read.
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
