"""Frame storage in the iCE40 UltraPlus's single-port RAM, which Yosys does not infer here."""

from amaranth import Cat, ClockSignal, Instance, Module, Mux, Signal
from amaranth.build import Platform

from ...frames.storage import Storage

BLOCK_WORDS = 16_384
BLOCK_BITS = 16
MASK_BITS = 4  # written together


class SpramStorage(Storage):
    """Storage in SB_SPRAM256KA blocks side by side. Their contents are unknown at power-up.

    There is one port, so writes take the cycles in which there is no read: every second one
    at least. The blocks lie in two corners of the chip, so their inputs are registered.
    """

    SHARES_PORT = True
    LATENCIES = 2, 2

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        assert self.store.frames * self.store.words <= BLOCK_WORDS
        assert not self.store.copies
        assert self.bits % MASK_BITS == 0
        frame = Mux(self.read_due, self.read_frame, self.write_frame)
        word = Mux(self.read_due, self.read_word, self.write_word)
        address = Signal(range(BLOCK_WORDS), reset_less=True)
        data = Signal(self.bits, reset_less=True)
        writing = Signal()
        lanes = Signal(self.store.lanes, reset_less=True)
        m.d.comb += self.write_ready.eq(~self.read_due)
        m.d.sync += [
            address.eq(self.address(frame, word)),
            data.eq(self.write_data),
            writing.eq(self.write_enable),
            lanes.eq(1 << self.write_lane),
        ]

        blocks = -(-self.store.lanes * self.bits // BLOCK_BITS)
        word_in = Signal(blocks * BLOCK_BITS)
        word_out = Signal(blocks * BLOCK_BITS)
        masks = Signal(blocks * BLOCK_BITS // MASK_BITS)
        m.d.comb += [
            word_in.eq(data.replicate(self.store.lanes)),
            masks.eq(Cat(lane.replicate(self.bits // MASK_BITS) for lane in lanes)),
            self.read_data.eq(word_out),
        ]
        for block in range(blocks):
            m.submodules[f"block_{block}"] = Instance(
                "SB_SPRAM256KA",
                i_CLOCK=ClockSignal(),
                i_ADDRESS=address,
                i_DATAIN=word_in.word_select(block, BLOCK_BITS),
                i_MASKWREN=masks.word_select(block, BLOCK_BITS // MASK_BITS),
                i_WREN=writing,
                i_CHIPSELECT=1,
                i_STANDBY=0,
                i_SLEEP=0,
                i_POWEROFF=1,  # active low
                o_DATAOUT=word_out.word_select(block, BLOCK_BITS),
            )
        return m
