"""Makes whole pixels of writes that split them, because the SDRAM cannot write single bytes."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.fifo import SyncFIFOBuffered
from amaranth.lib.wiring import In, Out

from ...blocks.counters import held
from ...blocks.streams import write_stream


class PixelJoiner(wiring.Component):
    """Passes `write` on as `joined`. Part of a pixel waits, in case the next write has the rest.

    Each of `joined` is either some of a pixel, or `bare`: a push that keeps all bytes. It `follows`
    if its pixel is the one to the right of the last.
    """

    write: stream.Interface
    joined: stream.Interface
    bare: Signal
    follows: Signal

    def __init__(self, width: int, height: int) -> None:
        writes = write_stream(x=width, y=height)
        super().__init__(
            {"write": In(writes), "joined": Out(writes), "bare": Out(1), "follows": Out(1)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        out = self.joined.payload
        # The queue keeps `ready` and the source's logic apart.
        m.submodules.queue = queue = SyncFIFOBuffered(width=len(out.as_value()), depth=5)
        wiring.connect(m, wiring.flipped(self.write), queue.w_stream)
        new = out.shape()(queue.r_data)
        waiting, compared = Signal(), Signal()
        same = held(m, (new.x == out.x) & (new.y == out.y))

        with m.If(waiting):
            m.d.sync += compared.eq(queue.r_rdy & ~compared)
            with m.If(compared):
                m.d.comb += queue.r_en.eq(same)
                m.d.sync += [waiting.eq(0), self.joined.valid.eq(1)]
            with m.If(compared & same):
                for byte, kept in enumerate(new.kept):
                    old, fresh = (x.color.as_value().word_select(byte, 8) for x in (out, new))
                    m.d.sync += old.eq(Mux(kept, old, fresh))
                m.d.sync += [out.kept.eq(out.kept & new.kept), out.push.eq(new.push)]
        with m.Elif(self.joined.valid & out.push & ~self.bare):
            m.d.sync += self.bare.eq(self.joined.ready)
        with m.Elif(~self.joined.valid | self.joined.ready):
            is_part = new.kept.any() & ~new.push
            m.d.comb += queue.r_en.eq(1)
            m.d.sync += self.joined.valid.eq(queue.r_rdy & ~is_part)
            with m.If(queue.r_rdy):
                m.d.sync += [out.eq(new), waiting.eq(is_part), self.bare.eq(new.kept.all())]
                m.d.sync += self.follows.eq((new.x == out.x + 1) & (new.y == out.y))
        return m
