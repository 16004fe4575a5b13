"""The layouts of the module link's packets, which the adapter writes and the modules read."""

from amaranth import Cat, Module, Signal
from amaranth.build import Platform
from amaranth.lib import crc, data, wiring
from amaranth.lib.wiring import In, Out

from ...wall.link_format import FRAME_BITS, LINE_BITS, PLACE_BITS

START = data.StructLayout({"kind": 8, "hops": PLACE_BITS, "inverse": PLACE_BITS})
"""A packet's first word. Each module counts `hops` up, and its complement down."""

LINE_HEADER = data.StructLayout({"frame": FRAME_BITS, "line": LINE_BITS, "place": PLACE_BITS})
SHOW_HEADER = data.StructLayout(
    {"frame": FRAME_BITS, "closes": 1, "good": 1, "brightness": 8, "unused": 8}
)

CRC = crc.catalog.CRC24_OPENPGP(data_width=24)


class WordCrc(wiring.Component):
    """`crc` is `CRC` of the `valid` words since `start`. With its own CRC added, it is zero.

    `CRC.create()` does the same with 800 cells of one bit, which are slow to compile and to run
    in a hundred modules. Here each bit is one parity, of the bits that the library says it needs.
    """

    start: Signal
    data: Signal
    valid: Signal
    crc: Signal

    def __init__(self) -> None:
        super().__init__({"start": In(1), "data": In(24), "valid": In(1), "crc": Out(24)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        initial = CRC.algorithm.initial_crc
        effects = [CRC.compute([initial ^ 1 << bit]) for bit in range(24)]
        masks = [sum((x >> out & 1) << bit for bit, x in enumerate(effects)) for out in range(24)]
        mixed = Signal(24)
        m.d.comb += mixed.eq(self.crc ^ self.data)
        with m.If(self.start):
            m.d.sync += self.crc.eq(initial)
        with m.Elif(self.valid):
            m.d.sync += self.crc.eq(Cat((mixed & mask).xor() for mask in masks))
        return m
