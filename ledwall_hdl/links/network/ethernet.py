"""Gigabit Ethernet frames, from and to RGMII's two nibbles in each cycle of its clock."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import crc, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import held

PREAMBLE, START = 0x55, 0xD5
MIN_BYTES, MAX_BYTES = 64, 1518  # with the frame check
PREAMBLE_BYTES, CHECK_BYTES, GAP_BYTES = 8, 4, 12
LENGTH_BITS = MAX_BYTES.bit_length()

_CRC = crc.catalog.CRC32_ETHERNET(data_width=8)


def rgmii_lines() -> wiring.Signature:
    """One direction, behind its DDR registers: the rising edge's half of each is the lower."""
    return wiring.Signature({"data": Out(8), "control": Out(2)})


def frame_bytes() -> wiring.Signature:
    """`valid` is high for all of a frame's bytes, which come in successive cycles."""
    return wiring.Signature({"byte": Out(8), "valid": Out(1)})


class FrameReceiver(wiring.Component):
    """Passes on each frame's bytes, its check included.

    From two cycles after the last until the next frame, `sound` says whether the check and the
    length were right, and the PHY saw no error.
    """

    lines: wiring.PureInterface
    frame: wiring.PureInterface
    sound: Signal

    def __init__(self) -> None:
        super().__init__({"lines": In(rgmii_lines()), "frame": Out(frame_bytes()), "sound": Out(1)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.crc = check = _CRC.create()
        byte, carrier = held(m, self.lines.data), held(m, self.lines.control[0])
        error = held(m, self.lines.control == 0b01)
        started = Signal()
        spoilt = Signal()
        m.d.sync += [self.frame.byte.eq(byte), self.frame.valid.eq(carrier & started)]
        with m.If(~carrier):
            m.d.sync += [started.eq(0), spoilt.eq(0)]
        with m.Elif(error | ~started & ~byte.matches(PREAMBLE, START)):
            m.d.sync += spoilt.eq(1)
        with m.Elif((byte == START) & ~spoilt):
            m.d.sync += started.eq(1)

        length = Signal(range(MAX_BYTES + 1))
        long_enough = Signal()
        faulty = Signal()
        begins = held(m, carrier & started & ~self.frame.valid)
        m.d.comb += [check.data.eq(self.frame.byte), check.valid.eq(self.frame.valid)]
        m.d.comb += check.start.eq(begins)
        with m.If(begins):
            m.d.sync += [length.eq(1), long_enough.eq(0), faulty.eq(spoilt)]
        with m.Elif(self.frame.valid):
            m.d.sync += [
                length.eq(length + 1),
                long_enough.eq(long_enough | (length == MIN_BYTES - 1)),
                faulty.eq(faulty | spoilt | (length == MAX_BYTES)),
            ]
        m.d.sync += self.sound.eq(check.match_detected & long_enough & ~faulty)
        return m


class FrameSender(wiring.Component):
    """Sends `frame` eight cycles late, between its preamble and its check.

    A frame must have 60 bytes or more, and the next must wait for 24 cycles.
    """

    frame: wiring.PureInterface
    lines: wiring.PureInterface

    def __init__(self) -> None:
        super().__init__({"frame": In(frame_bytes()), "lines": Out(rgmii_lines())})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.crc = check = _CRC.create()
        waiting = Signal(8 * PREAMBLE_BYTES)
        valid = Signal(PREAMBLE_BYTES + CHECK_BYTES)  # bit n: n + 1 cycles ago
        m.d.sync += [
            waiting.eq(waiting << 8 | self.frame.byte),
            valid.eq(valid << 1 | self.frame.valid),
        ]
        m.d.comb += [check.data.eq(waiting[:8]), check.valid.eq(valid[0])]
        m.d.comb += check.start.eq(valid[0] & ~valid[1])

        in_frame, next_in_frame = valid[PREAMBLE_BYTES - 1], valid[PREAMBLE_BYTES - 2]
        sum_left = Signal(8 * CHECK_BYTES)
        m.d.sync += sum_left.eq(Mux(in_frame, check.crc, sum_left >> 8))
        m.d.sync += self.lines.control.eq((self.frame.valid | valid.any()).replicate(2))
        with m.If(in_frame):
            m.d.sync += self.lines.data.eq(waiting[-8:])
        with m.Elif(valid[-1]):
            m.d.sync += self.lines.data.eq(sum_left)
        with m.Else():
            m.d.sync += self.lines.data.eq(Mux(next_in_frame, START, PREAMBLE))
        return m
