"""Answers ARP requests and pings, by sending the request back with some bytes changed."""

import numpy as np
from amaranth import Cat, Module, Mux, Signal
from amaranth.build import Platform
from amaranth.lib import data, wiring
from amaranth.lib.memory import Memory
from amaranth.lib.wiring import In, Out

from ...blocks.counters import delayed, held
from ...blocks.rom import look_up
from ...light.curves import Ints
from ...wall.network import Network
from .ethernet import CHECK_BYTES, MIN_BYTES, frame_bytes
from .frame_filter import IP, LENGTH_BITS

SCRIPT_BYTES = 64  # later ones are sent back as they came
REQUEST, CONSTANT, CHECK = range(3)

# A byte of a reply: `value` is its place in the request, itself, or its place in ICMP's checksum.
_STEP = data.StructLayout({"value": 8, "source": 2})


def _scripts(network: Network) -> Ints:
    def copy(start: int, stop: int) -> list[tuple[int, int]]:
        return [(REQUEST, index) for index in range(start, stop)]

    def put(values: bytes) -> list[tuple[int, int]]:
        return [(CONSTANT, value) for value in values]

    own = put(network.mac_bytes)
    arp = (
        copy(22, 28) + own + copy(12, 21) + put(b"\2") + own + put(network.ip_bytes) + copy(22, 32)
    )
    arp += put(bytes(SCRIPT_BYTES - len(arp)))
    # Swapping the addresses leaves IP's checksum as it is.
    ping = copy(6, 12) + own + copy(12, 26) + copy(30, 34) + copy(26, 30) + put(bytes(2))
    ping += [(CHECK, 1), (CHECK, 0), *copy(38, SCRIPT_BYTES)]
    return np.array([_STEP.const({"source": x, "value": y}).as_bits() for x, y in arp + ping])


class Responder(wiring.Component):
    """Keeps each of `frame`, and after `is_arp` or `is_ping` sends the answer as `reply`.

    A request that begins while a reply is under way gets none; its sender will ask again.
    """

    frame: wiring.PureInterface
    is_arp: Signal
    is_ping: Signal
    ip_length: Signal
    icmp_check: Signal
    reply: wiring.PureInterface

    def __init__(self, network: Network) -> None:
        self._network = network
        super().__init__(
            {"frame": In(frame_bytes()), "is_arp": In(1), "is_ping": In(1)}
            | {"ip_length": In(LENGTH_BITS), "icmp_check": In(16), "reply": Out(frame_bytes())}
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.request = request = Memory(shape=8, depth=1 << LENGTH_BITS, init=[])
        read, write = request.read_port(), request.write_port()
        sending = Signal()
        kept = Signal()  # the whole of the latest frame
        came = delayed(m, self.frame.valid, 1)
        with m.If(sending):
            m.d.sync += kept.eq(0)
        with m.Elif(self.frame.valid & ~came):
            m.d.sync += kept.eq(1)
        m.d.sync += write.addr.eq(Mux(came, write.addr + 1, 0))
        m.d.comb += [write.data.eq(held(m, self.frame.byte)), write.en.eq(came & kept)]

        index = Signal(LENGTH_BITS)
        last = Signal(LENGTH_BITS)
        pinged = Signal()
        check = Signal(16)
        raised = held(m, self.icmp_check + 0x0800)  # the checksum, as the type goes from 8 to 0
        ping_last = held(m, (self.ip_length + (IP - 1))[:LENGTH_BITS])
        shortest = MIN_BYTES - CHECK_BYTES
        short = held(m, ping_last < shortest)
        m.d.sync += index.eq(Mux(sending, index + 1, 0))
        with m.If(~sending):
            m.d.sync += [
                sending.eq(kept & (self.is_arp | self.is_ping)),
                pinged.eq(self.is_ping),
                last.eq(Mux(self.is_ping & ~short, ping_last, shortest - 1)),
                check.eq(raised[:16] + raised[16]),
            ]
        with m.Elif(index == last):
            m.d.sync += sending.eq(0)

        scripted = look_up(m, "script", _scripts(self._network), Cat(index[:6], pinged))
        scripted_index = held(m, index)
        beyond = scripted_index[6:].any()
        step = _STEP(held(m, Mux(beyond, 0, scripted), 3))
        copied = held(m, read.data)
        m.d.sync += read.addr.eq(Mux(beyond, scripted_index, _STEP(scripted).value))
        m.d.sync += self.reply.valid.eq(delayed(m, sending, 4))
        with m.Switch(step.source):
            with m.Case(REQUEST):
                m.d.sync += self.reply.byte.eq(copied)
            with m.Case(CONSTANT):
                m.d.sync += self.reply.byte.eq(step.value)
            with m.Default():
                m.d.sync += self.reply.byte.eq(check.word_select(step.value[0], 8))
        return m
