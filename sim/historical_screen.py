"""A screen of the size that came before Planeta-M: 128x96 cells, one colour, 16 levels.

It runs compiled, if it can. Its own cell is not on record; these are recirculating.

Source: UA 52758, at a size from the 2008 paper on Planeta-M.
"""

from ledwall_hdl.testbench import run_testbench

run_testbench(
    """
[matrix]
cell = "recirculating"
pixel = "mono"
width = 128
height = 96

[picture]
depth = 4
""",
    large=True,
    waves=True,
)
