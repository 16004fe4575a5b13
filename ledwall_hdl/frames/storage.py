"""The memory behind a frame RAM: its interface, and the form that any FPGA can infer."""

from amaranth import Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out


class Storage(wiring.Component):
    """`words` words of `lanes` lanes of `bits` bits, read a word and written a lane at a time.

    `read_data` is valid in the cycle `LATENCY` cycles after `read_enable`. Reads are never
    delayed; `write_enable` may be high only while `write_ready` is. `read_due` is high in at
    least the cycles of `read_enable`, and is quicker to settle. If it is `bytewise`, a write
    leaves out the bytes of `write_kept`.
    """

    LATENCY: int
    SHARES_PORT = False  # if so, writes wait for the cycles between reads

    read_address: Signal
    read_due: Signal
    read_enable: Signal
    read_data: data.View
    write_address: Signal
    write_lane: Signal
    write_data: Signal
    write_kept: Signal
    write_enable: Signal
    write_ready: Signal

    def __init__(self, words: int, lanes: int, bits: int, *, bytewise: bool = False) -> None:
        self.words, self.lanes, self.bits, self.bytewise = words, lanes, bits, bytewise
        super().__init__(
            {
                "read_address": In(range(words)),
                "read_due": In(1),
                "read_enable": In(1),
                "read_data": Out(data.ArrayLayout(bits, lanes)),
                "write_address": In(range(words)),
                "write_lane": In(range(lanes)),
                "write_data": In(bits),
                "write_kept": In(bits // 8 * bytewise),
                "write_enable": In(1),
                "write_ready": Out(1),
            }
        )


class DualPortStorage(Storage):
    """Storage in inferred RAM with one read and one write port."""

    LATENCY = 1

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.d.comb += self.write_ready.eq(1)
        written = ~self.write_kept if self.bytewise else 1
        for lane in range(self.lanes):
            ram = Memory(shape=self.bits, depth=self.words, init=[])
            m.submodules[f"lane_{lane}"] = ram
            read, write = ram.read_port(), ram.write_port(granularity=8 if self.bytewise else None)
            m.d.comb += [
                read.addr.eq(self.read_address),
                read.en.eq(self.read_enable),
                self.read_data[lane].eq(read.data),
                write.addr.eq(self.write_address),
                write.data.eq(self.write_data),
                write.en.eq(Mux(self.write_enable & (self.write_lane == lane), written, 0)),
            ]
        return m
