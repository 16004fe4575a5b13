"""The layouts of the module link's packets, which the adapter writes and the modules read."""

from amaranth.lib import crc, data

from ..wall.link_format import FRAME_BITS, LINE_BITS, PLACE_BITS

START = data.StructLayout({"kind": 8, "hops": PLACE_BITS, "inverse": PLACE_BITS})
"""A packet's first word. Each module counts `hops` up, and its complement down."""

LINE_HEADER = data.StructLayout({"frame": FRAME_BITS, "line": LINE_BITS, "place": PLACE_BITS})
SHOW_HEADER = data.StructLayout(
    {"frame": FRAME_BITS, "closes": 1, "good": 1, "brightness": 8, "unused": 8}
)

CRC = crc.catalog.CRC24_OPENPGP(data_width=24)
