"""A 64x64 HUB75 panel on the split-plane schedule.

It has 9 bits of light, so that Amaranth's simulator can finish it if there is no C++ compiler;
`ledwall sim icebreaker` runs all 12. In the waveforms, `wall.panels.driver` shifts each line in
while the last one is lit.

Source: The RAM scanner of UA 38680, with this project's own schedule.
"""

from ledwall_hdl.testbench import run_testbench

run_testbench(
    """
[panel]
width = 64
height = 64

[picture]
depth = 9
curve = "srgb"
""",
    large=True,
    waves=True,
)
