"""The cells of SU 1662016, written a bit at a time.

In the waveforms, `wall.halftone.lines` are all low while `wall.write_clock.write` is high.

Source: SU 1662016.
"""

from ledwall_hdl.testbench import run_testbench

run_testbench("""
[matrix]
cell = "serial-gated"
width = 16
height = 8

[picture]
depth = 8
""")
