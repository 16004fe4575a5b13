"""Turns checked DDP payloads, which may begin and end in mid-pixel, into patches."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import wrapped
from ...blocks.streams import patch_stream
from .frame_filter import LENGTH_BITS
from .payload_ring import stored_packets


def _divide_step(m: Module, bit: Value, rest: Signal, divisor: int) -> Value:
    """Bring the next `bit` down into `rest`, and give the quotient's next bit."""
    larger = Cat(bit, rest)
    goes = larger >= divisor
    m.d.sync += rest.eq(Mux(goes, larger - divisor, larger))
    return goes


class PayloadReader(wiring.Component):
    """Reads each packet of `stored`, a pixel a cycle, and takes it when that is done."""

    stored: wiring.PureInterface
    patches: stream.Interface

    def __init__(self, width: int, height: int) -> None:
        self._width = width
        super().__init__(
            {
                "stored": In(stored_packets(3 * width * height)),
                "patches": Out(patch_stream(width, height)),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        packets, address, word = self.stored.packets, self.stored.address, self.stored.word
        packet, patch = packets.payload, self.patches.payload
        offset = Signal.like(packet.offset)
        phase = Signal(2)  # of the payload's first byte in its pixel
        x = Signal.like(patch.x)
        y = Signal.like(patch.y)
        steps = Signal(range(len(offset) + 1))
        first = Signal()
        left = Signal(LENGTH_BITS + 1)  # bytes from the start of this pixel to the payload's end

        # A pixel is made of the end of one word and the start of the next.
        before = Signal(24)
        shift = Signal.like(phase)
        moving = self.patches.ready | ~self.patches.valid
        m.d.comb += [
            self.stored.read.eq(moving),
            patch.color.eq(Cat(word, before).bit_select(8 * shift, 24)),
        ]
        with m.If(moving):
            m.d.sync += [self.patches.valid.eq(0), before.eq(word), shift.eq(phase)]

        with m.FSM():
            with m.State("wait"):
                m.d.sync += [offset.eq(packet.offset), steps.eq(len(offset)), first.eq(1)]
                m.d.sync += [address.eq(packet.start), phase.eq(0), x.eq(0), y.eq(0)]
                with m.If(packets.valid):
                    m.next = "divide"
            with m.State("divide"):
                # Long division by three, whose quotient is divided by the width as it comes.
                m.d.sync += [steps.eq(steps - 1), left.eq(packet.length + phase)]
                with m.If(packet.length == 0):
                    m.next = "push"
                with m.Elif(steps == 0):
                    m.next = "pixels"
                with m.Else():
                    pixel_bit = _divide_step(m, offset[-1], phase, 3)
                    line_bit = _divide_step(m, pixel_bit, x, self._width)
                    m.d.sync += [offset.eq(offset << 1), y.eq(Cat(line_bit, y))]
            with m.State("pixels"), m.If(moving):
                outside = [first & (phase > byte) | (left <= byte) for byte in (2, 1, 0)]
                m.d.sync += [
                    self.patches.valid.eq(1),
                    Cat(patch.x, patch.y, patch.kept, patch.push).eq(Cat(x, y, outside)),
                    address.eq(address + 1),
                    first.eq(0),
                    left.eq(left - 3),
                    x.eq(wrapped(x, self._width)),
                    y.eq(y + (x == self._width - 1)),
                ]
                with m.If(left <= 3):
                    m.next = "push"
            with m.State("push"), m.If(moving):
                m.d.sync += [self.patches.valid.eq(packet.push), patch.push.eq(1)]
                m.d.comb += packets.ready.eq(1)
                m.next = "wait"
        return m
