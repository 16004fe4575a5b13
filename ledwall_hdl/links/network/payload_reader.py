"""Turns checked payloads, which may begin and end in mid-pixel, into writes."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed, held, wrapped
from ...blocks.streams import write_stream
from ...wall.plan.ring import Ring
from .card import Card, Kind
from .ethernet import LENGTH_BITS
from .payload_ring import stored_payloads
from .show_rules import ShowRules


def _divide_step(m: Module, bit: Value, rest: Signal, divisor: int) -> Value:
    """Bring the next `bit` down into `rest`, and give the quotient's next bit."""
    larger = Cat(bit, rest)
    goes = larger >= divisor
    m.d.sync += rest.eq(Mux(goes, larger - divisor, larger))
    return goes


class PayloadReader(wiring.Component):
    """Reads each payload of `stored`, a pixel a cycle, and takes it when that is done.

    What lies outside the picture is left out. `ShowRules` say when to push, and a push is passed
    on only if there were pixels since the last; else it is a repeat, or for other cards.
    """

    stored: wiring.PureInterface
    write: stream.Interface
    brightness: Signal

    def __init__(self, card: Card, ring: Ring, clock_hz: float) -> None:
        self._card, self._rules = card, ShowRules(card, clock_hz)
        super().__init__(
            {"stored": In(stored_payloads(card.payload, ring.words)), "brightness": Out(8)}
            | {"write": Out(write_stream(x=card.width, y=card.height))}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m, card = Module(), self._card
        m.submodules.rules = rules = self._rules
        payloads, address, word = self.stored.payloads, self.stored.address, self.stored.word
        # The queue may be in block RAM, which leaves little of a cycle.
        payload, write = payloads.payload.shape()(held(m, payloads.payload)), self.write.payload
        offered = delayed(m, payloads.valid & ~payloads.ready, 1)
        offset = Signal(range(card.size))
        phase = Signal(2)  # of the payload's first byte in its pixel
        x = Signal.like(write.x)
        y = Signal(range(card.height + 2 * card.lead_lines + 1))  # from the lead's first line
        line = y - card.lead_lines
        inside = (line >= 0) & (line < card.height)
        steps = Signal(range(len(offset) + 1))
        first = Signal()
        changed = Signal()
        left = Signal(LENGTH_BITS + 1)  # bytes from the start of this pixel to the payload's end

        # A pixel is made of the end of one word and the start of the next.
        before = Signal(24)
        shift = Signal.like(phase)
        pixel = Cat(word, before).bit_select(8 * shift, 24)
        moving = self.write.ready | ~self.write.valid
        m.d.comb += [
            self.stored.read.eq(moving),
            write.lasts.eq(1),
            write.color.eq(pixel),
            rules.payload.eq(payload.as_value()),
            rules.taken.eq(payloads.ready),
            self.brightness.eq(rules.brightness),
        ]
        if (order := card.network.colorlight_order) != "rgb":
            with m.If(held(m, payload.kind == Kind.ROW, 1, moving)):
                bytes_sent = (pixel.word_select(2 - order.index(x), 8) for x in "bgr")
                m.d.comb += write.color.eq(Cat(bytes_sent))
        with m.If(moving):
            m.d.sync += [self.write.valid.eq(0), before.eq(word), shift.eq(phase)]

        def push(now: Value) -> None:
            m.d.sync += [self.write.valid.eq(now & changed), write.push.eq(1), write.kept.eq(-1)]
            m.d.sync += changed.eq(changed & ~now)
            m.d.comb += rules.pushed.eq(now)

        m.d.comb += rules.idle.eq(changed & ~payloads.valid & moving)
        with m.FSM():
            with m.State("wait"):
                m.d.sync += [offset.eq(payload.offset), steps.eq(len(offset)), first.eq(1)]
                m.d.sync += [phase.eq(0), x.eq(0), y.eq(0)]
                with m.If(offered):
                    m.d.sync += address.eq(payload.start)
                    m.next = "divide"
                with m.Elif(rules.now):
                    push(rules.now)
            with m.State("divide"):
                # Long division by three, whose quotient is divided by the width as it comes.
                m.d.sync += [steps.eq(steps - 1), left.eq(payload.length + phase)]
                with m.If(payload.length == 0):
                    m.next = "push"
                with m.Elif(steps == 0):
                    m.next = "repeat" if card.universes else "pixels"
                with m.Else():
                    pixel_bit = _divide_step(m, offset[-1], phase, 3)
                    line_bit = _divide_step(m, pixel_bit, x, card.width)
                    m.d.sync += [offset.eq(offset << 1), y.eq(Cat(line_bit, y))]
            with m.State("repeat"), m.If(moving):
                push(rules.before)
                m.next = "pixels"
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
                    x.eq(wrapped(x, card.width)),
                    y.eq(y + (x == card.width - 1)),
                ]
                with m.If(left <= 3):
                    m.next = "push"
            with m.State("push"), m.If(moving):
                push(rules.after)
                m.d.comb += payloads.ready.eq(1)
                m.next = "wait"
        return m
