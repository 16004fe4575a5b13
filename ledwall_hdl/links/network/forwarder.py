"""Passes frames from one socket to the other, byte for byte, so that cards can be chained."""

from amaranth import Cat, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.fifo import AsyncFIFO
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from .ethernet import rgmii_lines

GAP_BYTES = 11  # at least: one less than a sender leaves, so that a slower clock catches up
WAITING_FRAMES = 8


class Forwarder(wiring.Component):
    """Repeats `rx`, of the domain `source`, on `tx`, of the domain `sink`.

    While the card `wants` that socket for a reply, frames wait, up to `depth` bytes of them. The
    card `may` have it once the frame that is passing has gone.

    Only the place where a frame starts crosses the clocks. That takes some cycles, and the clocks
    differ by a third of a byte in the longest frame, so the reader never overtakes the writer.
    """

    rx: wiring.PureInterface
    tx: wiring.PureInterface
    wants: Signal
    may: Signal

    def __init__(self, source: str, sink: str, depth: int) -> None:
        self._source, self._sink, self._depth = source, sink, depth
        super().__init__(
            {"rx": In(rgmii_lines()), "tx": Out(rgmii_lines()), "wants": In(1), "may": Out(1)}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        source, sink = m.d[self._source], m.d[self._sink]
        m.submodules.bytes = ring = Memory(shape=9, depth=self._depth, init=[])
        write, read = ring.write_port(domain=self._source), ring.read_port(domain=self._sink)
        m.submodules.starts = starts = AsyncFIFO(
            width=len(write.addr), depth=WAITING_FRAMES, w_domain=self._source, r_domain=self._sink
        )
        # A frame is followed by one idle byte, which marks its end.
        carrier, carried = self.rx.control[0], write.data[0]
        # A byte that the PHY marks as wrong is spoilt, so that its frame's check fails.
        byte = Mux(self.rx.control[1], self.rx.data, ~self.rx.data)
        source += [
            write.data.eq(Cat(carrier, byte)),
            write.en.eq(carrier | carried),
        ]
        source += [write.addr.eq(write.addr + write.en), starts.w_en.eq(carrier & ~carried)]
        m.d.comb += starts.w_data.eq(write.addr)

        word, begins, waits = Signal(9), starts.r_en, Signal()
        running, rested = Signal(3), Signal(GAP_BYTES - 5)  # both fill up from the lowest bit
        in_frame = running[-1] & word[0]
        is_free = rested[-1] & ~begins & ~running[0]
        sink += [
            read.addr.eq(Mux(begins, starts.r_data, read.addr + 1)),
            word.eq(read.data),
            running.eq(Mux(running[-1] & ~word[0], 0, Cat(begins | running[0], running))),
            self.tx.control.eq(in_frame.replicate(2)),
            self.tx.data.eq(Mux(in_frame, word[1:], 0)),
            rested.eq(Mux(running[0], 0, Cat(1, rested))),
            waits.eq(starts.r_rdy),
            begins.eq(is_free & waits & ~self.wants & ~self.may),
            self.may.eq(is_free & self.wants),
        ]
        return m
