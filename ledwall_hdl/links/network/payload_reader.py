"""Turns checked DDP payloads, which may begin and end in mid-pixel, into writes."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import every, wrapped
from ...blocks.streams import write_stream
from ...wall.network import MAX_DATAGRAM_BYTES
from .frame_filter import LENGTH_BITS
from .payload_ring import stored_payloads


def _divide_step(m: Module, bit: Value, rest: Signal, divisor: int) -> Value:
    """Bring the next `bit` down into `rest`, and give the quotient's next bit."""
    larger = Cat(bit, rest)
    goes = larger >= divisor
    m.d.sync += rest.eq(Mux(goes, larger - divisor, larger))
    return goes


class PayloadReader(wiring.Component):
    """Reads each payload of `stored`, a pixel a cycle, and takes it when that is done.

    Offsets count `size` bytes from `lead` before the picture, so that a payload may reach into it
    from either side. What lies outside is left out.

    A push is passed on only if there were pixels since the last; else it is for other cards. Some
    senders never push, so until one does, a pause of `quiet_clocks` counts as a push.
    """

    stored: wiring.PureInterface
    write: stream.Interface

    def __init__(self, width: int, height: int, quiet_clocks: int) -> None:
        self._width, self._height, self._quiet_clocks = width, height, quiet_clocks
        self._lead_lines = -(-MAX_DATAGRAM_BYTES // (3 * width))
        self.lead = 3 * width * self._lead_lines
        self.size = self.lead + 3 * width * height
        super().__init__(
            {
                "stored": In(stored_payloads(self.size)),
                "write": Out(write_stream(x=width, y=height)),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        payloads, address, word = self.stored.payloads, self.stored.address, self.stored.word
        payload, write = payloads.payload, self.write.payload
        offset = Signal.like(payload.offset)
        phase = Signal(2)  # of the payload's first byte in its pixel
        x = Signal.like(write.x)
        y = Signal(range(self._height + 2 * self._lead_lines + 1))  # from the lead's first line
        line = y - self._lead_lines
        inside = (line >= 0) & (line < self._height)
        pushes = Signal()  # a sender has been seen to
        steps = Signal(range(len(offset) + 1))
        first = Signal()
        changed = Signal()
        left = Signal(LENGTH_BITS + 1)  # bytes from the start of this pixel to the payload's end

        # A pixel is made of the end of one word and the start of the next.
        before = Signal(24)
        shift = Signal.like(phase)
        moving = self.write.ready | ~self.write.valid
        m.d.comb += [
            self.stored.read.eq(moving),
            write.lasts.eq(1),
            write.color.eq(Cat(word, before).bit_select(8 * shift, 24)),
        ]
        with m.If(moving):
            m.d.sync += [self.write.valid.eq(0), before.eq(word), shift.eq(phase)]

        def push(now: Value) -> None:
            m.d.sync += [self.write.valid.eq(now & changed), write.push.eq(1), write.kept.eq(-1)]
            m.d.sync += changed.eq(changed & ~now)

        quiet = every(m, self._quiet_clocks, changed & ~pushes & ~payloads.valid & moving)
        with m.FSM():
            with m.State("wait"):
                m.d.sync += [offset.eq(payload.offset), steps.eq(len(offset)), first.eq(1)]
                m.d.sync += [phase.eq(0), x.eq(0), y.eq(0)]
                with m.If(payloads.valid):
                    m.d.sync += address.eq(payload.start)
                    m.next = "divide"
                with m.Elif(quiet):
                    push(quiet)
            with m.State("divide"):
                # Long division by three, whose quotient is divided by the width as it comes.
                m.d.sync += [steps.eq(steps - 1), left.eq(payload.length + phase)]
                with m.If(payload.length == 0):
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
                    self.write.valid.eq(inside),
                    Cat(write.x, write.kept, write.push).eq(Cat(x, outside)),
                    write.y.eq(line),
                    address.eq(address + 1),
                    first.eq(0),
                    changed.eq(changed | inside),
                    left.eq(left - 3),
                    x.eq(wrapped(x, self._width)),
                    y.eq(y + (x == self._width - 1)),
                ]
                with m.If(left <= 3):
                    m.next = "push"
            with m.State("push"), m.If(moving):
                push(payload.push)
                m.d.sync += pushes.eq(pushes | payload.push)
                m.d.comb += payloads.ready.eq(1)
                m.next = "wait"
        return m
