"""The wall of UA 27674: countdown-rgb pixels, written one field after the other.

In the waveforms, `wall.scanner.rows` selects rows 0, 2, 4 and 6, and then 1, 3, 5 and 7.

Source: UA 27674.
"""

from ledwall_hdl.testbench import run_testbench

run_testbench("""
[matrix]
cell = "countdown-rgb"
scan = "two-field"
width = 16
height = 8

[picture]
depth = 8
""")
