"""Shift-latch cells by the method of addition.

In the waveforms, `wall.matrix_0.latch` ends every sweep, and each LED is lit in one piece.

Source: Group 2 of the paper on logic-time functions.
"""

from ledwall_hdl.testbench import run_testbench

run_testbench("""
[matrix]
cell = "shift-latch"
modulation = "pulse-width"
width = 16
height = 8

[picture]
depth = 6
""")
