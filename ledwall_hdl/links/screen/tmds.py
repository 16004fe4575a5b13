"""From the three TMDS lanes of DVI 1.0, as a deserialiser gives them, to parallel RGB."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed
from .video_window import video_signals

# The characters of blanking, for (C1, C0) from 0 to 3. Bit 0 is sent first.
CONTROL_TOKENS = 0b1101010100, 0b0010101011, 0b0101010100, 0b1010101011
STEADY_TOKENS = 8  # a run of so many gives the alignment
MAX_SKEW = 3  # characters between the earliest lane and the latest

CHARACTER = data.StructLayout({"byte": 8, "control": 2, "de": 1})


class TmdsLane(wiring.Component):
    """Aligns and decodes one lane. `word` is ten bits at any offset, the earliest in bit 0.

    In blanking one token repeats. Repeated, it has eight transitions in ten bits, where a pixel
    has six at most, and no token is a rotation of another; so a run fits only one offset.
    """

    word: Signal
    character: data.View

    def __init__(self) -> None:
        super().__init__({"word": In(10), "character": Out(CHARACTER)})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        bits = Signal(20)
        repeats = Signal(range(STEADY_TOKENS))
        offset = Signal(range(10))
        m.d.sync += [bits.eq(Cat(bits[10:], self.word)), repeats.eq(0)]
        with m.If(self.word == bits[10:]):
            m.d.sync += repeats.eq(repeats + (repeats != STEADY_TOKENS - 1))
        with m.If(repeats == STEADY_TOKENS - 1):
            for shift in range(10):
                with m.If(bits[shift : shift + 10].matches(*CONTROL_TOKENS)):
                    m.d.sync += offset.eq(shift)

        aligned = Signal(10)
        m.d.sync += aligned.eq(bits.bit_select(offset, 10))
        # Bit 9 says that the byte was inverted, and bit 8 that it was coded by XOR, not XNOR.
        coded = Mux(aligned[9], ~aligned[:8], aligned[:8])
        changes = coded[1:] ^ coded[:-1]
        m.d.sync += self.character.byte.eq(Cat(coded[0], Mux(aligned[8], changes, ~changes)))
        m.d.sync += self.character.de.eq(~aligned.matches(*CONTROL_TOKENS))
        for control, token in enumerate(CONTROL_TOKENS):
            with m.If(aligned == token):
                m.d.sync += self.character.control.eq(control)
        return m


class TmdsDecoder(wiring.Component):
    """`words` has ten bits of each lane for each pixel clock: blue's in 9:0, then green and red.

    Each lane may have any alignment, and the lanes may be up to `MAX_SKEW` characters apart.
    Both are found anew at every line.
    """

    words: Signal
    video: wiring.PureInterface

    def __init__(self) -> None:
        super().__init__({"words": In(30), "video": Out(video_signals())})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        lanes = [TmdsLane() for _ in range(3)]
        all_active = Cat(lane.character.de for lane in lanes).all()
        begins = all_active & ~delayed(m, all_active, 1)
        even = []
        for number, lane in enumerate(lanes):
            m.submodules[f"lane_{number}"] = lane
            m.d.comb += lane.word.eq(self.words.word_select(number, 10))
            past = Signal(data.ArrayLayout(CHARACTER, MAX_SKEW + 1), name=f"past_{number}")
            m.d.sync += past.eq(Cat(lane.character, past))
            # When the last lane's line begins, each is delayed by as much as it is ahead.
            ahead = Signal(range(MAX_SKEW + 1), name=f"ahead_{number}")
            delay = Signal.like(ahead, name=f"delay_{number}")
            m.d.sync += ahead.eq(Mux(lane.character.de, ahead + (ahead != MAX_SKEW), 0))
            with m.If(begins):
                m.d.sync += delay.eq(ahead)
            even.append(past[delay])
        m.d.sync += [
            self.video.rgb.eq(Cat(character.byte for character in even)),
            self.video.de.eq(Cat(character.de for character in even).all()),
            Cat(self.video.hsync, self.video.vsync).eq(even[0].control),
        ]
        return m
