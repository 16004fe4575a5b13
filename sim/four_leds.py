"""A 16x8 panel of four-LED pixels with red doubled, as in the Planeta-M screen.

Its cells are countdown cells loaded by frame sync. The two red LEDs share their level.

Source: The 2008 paper on RGB cells and the Planeta-M screen.
"""

from ledwall_hdl.testbench import run_testbench

run_testbench("""
[matrix]
cell = "countdown"
load = "frame"
pixel = "rgbr"
width = 16
height = 8

[picture]
depth = 8
""")
