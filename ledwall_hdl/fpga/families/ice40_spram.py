"""Frames and a queue in the iCE40 UltraPlus's single-port RAM, which Yosys does not infer."""

from amaranth import Cat, ClockSignal, Const, Instance, Module, Mux, Signal, Value
from amaranth.build import Platform

from ...blocks.counters import delayed, held, wrapped
from ...frames.storage import Storage
from ...links.serial.queue import PixelQueue
from ...wall.plan.links import LONG_QUEUE_PIXELS

BLOCK_WORDS = 16_384
BLOCK_BITS = 16
MASK_BITS = 4  # written together


def _block(address: Value, writing: Value, data: Value, masks: Value, found: Value) -> Instance:
    return Instance(
        "SB_SPRAM256KA",
        i_CLOCK=ClockSignal(),
        i_ADDRESS=address,
        i_DATAIN=data,
        i_MASKWREN=masks,
        i_WREN=writing,
        i_CHIPSELECT=1,
        i_STANDBY=0,
        i_SLEEP=0,
        i_POWEROFF=1,  # active low
        o_DATAOUT=found,
    )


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
        bits = self.bits + -self.bits % MASK_BITS  # of a lane
        frame = Mux(self.read_due, self.read_frame, self.write_frame)
        word = Mux(self.read_due, self.read_word, self.write_word)
        address = Signal(range(BLOCK_WORDS), reset_less=True)
        data = Signal(bits, reset_less=True)
        writing = Signal()
        lanes = Signal(self.store.lanes, reset_less=True)
        m.d.comb += self.write_ready.eq(~self.read_due)
        m.d.sync += [
            address.eq(self.address(frame, word)),
            data.eq(self.write_data),
            writing.eq(self.write_enable),
            lanes.eq(1 << self.write_lane),
        ]

        blocks = -(-self.store.lanes * bits // BLOCK_BITS)
        word_in = Signal(blocks * BLOCK_BITS)
        word_out = Signal(blocks * BLOCK_BITS)
        masks = Signal(blocks * BLOCK_BITS // MASK_BITS)
        m.d.comb += [
            word_in.eq(data.replicate(self.store.lanes)),
            masks.eq(Cat(lane.replicate(bits // MASK_BITS) for lane in lanes)),
            *(x.eq(word_out.word_select(n, bits)) for n, x in enumerate(self.read_data)),
        ]
        for block in range(blocks):
            m.submodules[f"block_{block}"] = _block(
                address,
                writing,
                word_in.word_select(block, BLOCK_BITS),
                masks.word_select(block, BLOCK_BITS // MASK_BITS),
                word_out.word_select(block, BLOCK_BITS),
            )
        return m


class SpramQueue(PixelQueue):
    """A pixel is two words of one block. Of every four cycles, two may write and two may read."""

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        arriving, pixels = self.arriving, self.pixels
        written, read = Signal(range(LONG_QUEUE_PIXELS)), Signal(range(LONG_QUEUE_PIXELS))
        phase, waiting, writing, stored = Signal(2), Signal(), Signal(), Signal()
        half, reads = phase[0], phase[1]
        entry = held(m, Value.cast(arriving.payload), 1, arriving.valid)
        m.d.comb += arriving.ready.eq(~self.full)
        m.d.sync += [phase.eq(phase + 1), stored.eq(written != read)]
        m.d.sync += self.full.eq(wrapped(written, LONG_QUEUE_PIXELS) == read)
        with m.If(phase == 3):
            m.d.sync += [writing.eq(waiting), waiting.eq(0)]
        with m.If(writing & half):
            m.d.sync += [writing.eq(0), written.eq(written + 1)]
        with m.If(arriving.valid & arriving.ready):
            m.d.sync += waiting.eq(1)

        word = Signal(BLOCK_BITS)
        address = held(m, Cat(half, Mux(reads, read, written)))
        data = held(m, Mux(half, entry[BLOCK_BITS:], entry[:BLOCK_BITS]))
        m.submodules.block = _block(address, delayed(m, writing, 1), data, Const(-1, 4), word)

        busy = Signal()  # with a pixel, from its read until it is taken
        fetches = (phase == 2) & stored & ~busy
        low, high = delayed(m, fetches, 2), delayed(m, fetches, 3)
        with m.If(fetches):
            m.d.sync += busy.eq(1)
        with m.If(low):
            m.d.sync += [Value.cast(pixels.payload)[:BLOCK_BITS].eq(word), read.eq(read + 1)]
        with m.If(high):
            m.d.sync += [Value.cast(pixels.payload)[BLOCK_BITS:].eq(word), pixels.valid.eq(1)]
        with m.If(pixels.valid & pixels.ready):
            m.d.sync += [pixels.valid.eq(0), busy.eq(0)]
        return m
