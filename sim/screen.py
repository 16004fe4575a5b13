"""A tiny modular screen: TMDS video, the adapter, two links and four HUB75 modules.

The video mode is made up, to be small enough for Amaranth's simulator. waves.vcd is the first
module's, and adapter.vcd the adapter's.

Source: The 2008 paper on RGB cells and the Planeta-M screen.
"""

from ledwall_hdl.testbench import run_testbench

run_testbench("""
[panel]
width = 8
height = 4

[picture]
depth = 8
curve = "linear"

[modules]
columns = 2
rows = 2

[video]
input = "tmds"
mode = "20x10"
total = "40x13"
pixel_mhz = 25
left = 3
top = 1
""")
