"""The wall of UA 38680: latch cells, rewritten from RAM on the patent's own schedule.

In the waveforms, `wall.scanner.read__enable` is high only while `wall.slots.slot` is
1, 2, 4, 8, 16 or 32.

Source: UA 38680.
"""

from ledwall_hdl.testbench import run_testbench

run_testbench("""
[matrix]
cell = "latch"
width = 16
height = 8

[picture]
depth = 6
curve = "srgb"
""")
