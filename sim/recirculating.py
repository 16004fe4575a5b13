"""The wall of UA 52758, whose cells are its only frame memory.

In the waveforms, `wall.timer.advance` comes at intervals of 128, 64, ..., 1 slots, and
`wall.scanner.rows` selects one row a line until the picture is in.

Source: UA 52758.
"""

from ledwall_hdl.testbench import run_testbench

run_testbench("""
[matrix]
cell = "recirculating"
width = 32
height = 24

[picture]
depth = 8
curve = "srgb"
""")
