"""Knows which side of the canvas holds each segment: as last written, and as last pushed."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out
from amaranth.utils import ceil_log2

from ...blocks.counters import delayed, held
from ...blocks.raster import Pass
from ...wall.plan.sdram.traffic import SWEPT_SEGMENTS

LOOK_UP_CLOCKS = 2
_LOW = (SWEPT_SEGMENTS - 1).bit_length()


def side_look_up(segments: int) -> wiring.Signature:
    """`side` is the pushed one of `segment`, after `LOOK_UP_CLOCKS` cycles with `enable`."""
    return wiring.Signature({"segment": Out(range(segments)), "enable": Out(1), "side": In(1)})


class Sides(wiring.Component):
    """A pushed picture stays where it is, and what is written next goes to the other side.

    `LOOK_UP_CLOCKS` after `opens`, `source` is the side that has `segment` as it stands, and
    `target` the one that it must be written to, whole, and where it is from then on.

    From `push` until `done`, the picture as it stands becomes the `pushed` one. Unless it `lasts`,
    the next starts from side 0. All is on side 0 at the first `done` after reset.
    """

    segment: Signal
    opens: Signal
    source: Signal
    target: Signal
    push: Signal
    lasts: Signal
    done: Signal
    pushed: wiring.PureInterface

    def __init__(self, segments: int) -> None:
        self._words = -(-segments // SWEPT_SEGMENTS)
        super().__init__(
            {"segment": In(range(segments)), "opens": In(1), "source": Out(1), "target": Out(1)}
            | {"push": In(1), "lasts": In(1), "done": Out(1), "pushed": In(side_look_up(segments))}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m, depth = Module(), 1 << ceil_log2(self._words)  # an unused `segment` may be anything
        m.submodules.both = both = Memory(shape=2 * SWEPT_SEGMENTS, depth=depth, init=[])
        m.submodules.copy = copy = Memory(shape=SWEPT_SEGMENTS, depth=depth, init=[])
        read, write, copied = both.read_port(), both.write_port(), copy.write_port()
        begun, cleared = Signal(), Signal()
        m.d.sync += [begun.eq(1), cleared.eq(cleared | self.done)]
        sweep = Pass(m, self._words, 1, self.push | ~begun, Value.cast(1))
        m.d.comb += read.addr.eq(Mux(sweep.running, sweep.x, self.segment[_LOW:]))

        word, bit = held(m, read.data), held(m, self.segment[:_LOW], LOOK_UP_CLOCKS)
        newest, pushed = word[:SWEPT_SEGMENTS], word[SWEPT_SEGMENTS:]
        m.d.comb += [self.source.eq(newest.bit_select(bit, 1))]
        m.d.comb += self.target.eq(~pushed.bit_select(bit, 1))
        moved = Cat(Mux(bit == n, ~pushed[n], newest[n]) for n in range(SWEPT_SEGMENTS))
        swept = delayed(m, sweep.running, LOOK_UP_CLOCKS)
        kept = Mux(cleared, newest, 0)
        m.d.comb += [
            write.addr.eq(held(m, read.addr, LOOK_UP_CLOCKS)),
            write.data.eq(Mux(swept, Cat(Mux(self.lasts, kept, 0), kept), Cat(moved, pushed))),
            write.en.eq(swept | delayed(m, self.opens, LOOK_UP_CLOCKS)),
            Cat(copied.addr, copied.data, copied.en).eq(Cat(write.addr, kept, swept)),
            self.done.eq(delayed(m, sweep.running & sweep.frame_ends, LOOK_UP_CLOCKS + 1)),
        ]

        asked, port = self.pushed, copy.read_port()
        m.d.comb += [port.addr.eq(asked.segment[_LOW:]), port.en.eq(asked.enable)]
        low = held(m, asked.segment[:_LOW], LOOK_UP_CLOCKS, asked.enable)
        m.d.comb += asked.side.eq(held(m, port.data, 1, asked.enable).bit_select(low, 1))
        return m
