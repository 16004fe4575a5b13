"""Shift-latch cells in two bands: six modules on one slot counter and scanner.

In the waveforms, `wall.matrix_0.latch` ends the sweep of zeros and the sweep of each plane.

Source: Group 2 of the paper on logic-time functions, on the scanner of UA 38680.
"""

from ledwall_hdl.testbench import run_testbench

run_testbench("""
[matrix]
cell = "shift-latch"
bands = 2
width = 16
height = 8

[picture]
depth = 6
""")
