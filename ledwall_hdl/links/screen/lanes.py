"""The two ends of a module link: words of three bytes, on three lanes of 8b/10b."""

from amaranth import Cat, ClockDomain, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.fifo import AsyncFIFO
from amaranth.lib.wiring import In, Out

from ...blocks.rom import look_up
from ...wall.link_format import CLOCK_BITS, ERROR, IDLE, LANES, SYMBOL_BITS, WIRES, WORD_CLOCKS
from .line_code import CONTROL, INVALID, decoding_table, encode, encoding_table

WORD = data.StructLayout({"data": 8 * LANES, "control": 1})
"""Lane 0 has the lowest byte of `data`, which `control` makes a control symbol."""

QUEUE_WORDS = 16


class LinkTransmitter(wiring.Component):
    """Takes one of `words` every five cycles, and sends an idle word if there is none.

    `bits` has two for each lane from bit 0, the lower of which is sent first.
    """

    words: stream.Interface
    bits: Signal

    def __init__(self) -> None:
        super().__init__({"words": In(stream.Signature(WORD)), "bits": Out(WIRES)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        turn = Signal(WORD_CLOCKS, init=1)  # one-hot
        word = Signal(WORD)
        m.d.sync += turn.eq(turn.rotate_left(1))
        m.d.comb += self.words.ready.eq(turn[0])
        with m.If(turn[0]):
            idle = WORD.const({"control": 1, "data": IDLE})
            m.d.sync += word.eq(Mux(self.words.valid, self.words.payload, idle))

        for lane in range(LANES):
            positive = Signal(name=f"positive_{lane}")
            symbol = Signal(SYMBOL_BITS, name=f"symbol_{lane}")
            address = Cat(word.data.word_select(lane, 8), positive, word.control & (lane == 0))
            coded = look_up(m, f"code_{lane}", encoding_table(controls=lane == 0), address)
            m.d.sync += symbol.eq(symbol >> CLOCK_BITS)
            with m.If(turn[2]):
                m.d.sync += Cat(symbol, positive).eq(coded)
            m.d.comb += self.bits.word_select(lane, CLOCK_BITS).eq(symbol)
        return m


class LinkReceiver(wiring.Component):
    """Finds the words in `bits`, which come with `clock`, and brings them into our own domain.

    Idle words give the alignment, and are left out, which makes up for the clocks' difference.
    A run of faulty words becomes one `ERROR`. Nothing on `clock` has a reset or needs one, so
    that clock may stop and start at any time.
    """

    clock: Signal
    bits: Signal
    words: stream.Interface

    def __init__(self) -> None:
        super().__init__({"clock": In(1), "bits": In(WIRES), "words": Out(stream.Signature(WORD))})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.domains.link = domain = ClockDomain(reset_less=True, local=True)
        m.d.comb += domain.clk.eq(self.clock)
        histories = [Signal(SYMBOL_BITS + 3, name=f"history_{lane}") for lane in range(LANES)]
        for lane, history in enumerate(histories):
            m.d.link += history.eq(
                Cat(history[CLOCK_BITS:], self.bits.word_select(lane, CLOCK_BITS))
            )

        # A symbol may begin on either edge of the clock. An idle word is seen a cycle ahead.
        turn = Signal(WORD_CLOCKS)
        odd = Signal()
        m.d.link += turn.eq(turn.rotate_left(1))
        for offset in range(CLOCK_BITS):
            ahead = histories[0][CLOCK_BITS + offset :][:SYMBOL_BITS]
            with m.If(ahead.matches(*(encode(IDLE, True, sign)[0] for sign in (False, True)))):
                m.d.link += [turn.eq(1), odd.eq(offset)]

        decoded = [Signal(INVALID.bit_length(), name=f"decoded_{lane}") for lane in range(LANES)]
        for lane, history in enumerate(histories):
            symbol = Mux(odd, history[1:], history)[:SYMBOL_BITS]
            m.d.link += decoded[lane].eq(
                look_up(m, f"code_{lane}", decoding_table(), symbol, domain="link")
            )
        arrived = Signal(2)
        m.d.link += arrived.eq(Cat(turn[0], arrived))

        m.submodules.queue = queue = AsyncFIFO(
            width=WORD.size, depth=QUEUE_WORDS, w_domain="link", r_domain="sync"
        )
        faulty = Cat(decoded[0][-1], *(x[8:] for x in decoded[1:])).any()
        was_faulty = Signal()
        word = Cat(*(x[:8] for x in decoded), decoded[0][8])
        m.d.link += [
            queue.w_data.eq(Mux(faulty, WORD.const({"control": 1, "data": ERROR}), word)),
            queue.w_en.eq(arrived[-1] & Mux(faulty, ~was_faulty, decoded[0] != CONTROL | IDLE)),
        ]
        with m.If(arrived[-1]):
            m.d.link += was_faulty.eq(faulty)
        wiring.connect(m, queue.r_stream, wiring.flipped(self.words))
        return m
