"""DDP over gigabit Ethernet, from RGMII to writes of a lasting picture."""

from amaranth import ClockDomain, DomainRenamer, Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.streams import write_stream
from ...wall.network import QUIET_SECONDS, Network
from .ethernet import FrameReceiver, FrameSender, rgmii_lines
from .frame_filter import FrameFilter
from .payload_reader import PayloadReader
from .payload_ring import PayloadRing
from .responder import Responder


class DdpLink(wiring.Component):
    """The pixels and pushes of sound DDP packets on `rx`, as `write`. `tx` answers ARP and ping.

    Both run on `rx_clock`, which has no reset and may stop. While `crowded` is low, `write` may be
    stalled for `stall_clocks`.
    """

    rx_clock: Signal
    rx: wiring.PureInterface
    tx: wiring.PureInterface
    write: stream.Interface
    crowded: Signal

    def __init__(
        self, network: Network, width: int, height: int, clock_hz: float, stall_clocks: int
    ) -> None:
        self._network, self._size = network, (width, height)
        self._clock_hz, self._stall = clock_hz, stall_clocks / clock_hz
        super().__init__(
            {
                "rx_clock": In(1),
                "rx": In(rgmii_lines()),
                "tx": Out(rgmii_lines()),
                "write": Out(write_stream(x=width, y=height)),
                "crowded": Out(1),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.domains.line = line = ClockDomain(reset_less=True, local=True)
        m.d.comb += line.clk.eq(self.rx_clock)
        reader = PayloadReader(*self._size, round(QUIET_SECONDS * self._clock_hz))
        base, size = self._network.base_offset - reader.lead, reader.size
        on_line = DomainRenamer("line")
        m.submodules.receiver = receiver = on_line(FrameReceiver())
        m.submodules.filter = frames = on_line(FrameFilter(self._network, base, size))
        m.submodules.responder = responder = on_line(Responder(self._network))
        m.submodules.sender = sender = on_line(FrameSender())
        wiring.connect(m, wiring.flipped(self.rx), receiver.lines)
        wiring.connect(m, receiver.frame, frames.frame, responder.frame)
        wiring.connect(m, responder.reply, sender.frame)
        wiring.connect(m, sender.lines, wiring.flipped(self.tx))
        m.d.comb += frames.sound.eq(receiver.sound)
        for name in ("is_arp", "is_ping", "ip_length", "icmp_check"):
            m.d.comb += getattr(responder, name).eq(getattr(frames, name))

        m.submodules.ring = ring = PayloadRing(size, self._stall)
        m.submodules.reader = reader
        wiring.connect(m, frames.ddp, ring.arriving)
        wiring.connect(m, ring.stored, reader.stored)
        wiring.connect(m, reader.write, wiring.flipped(self.write))
        m.d.comb += self.crowded.eq(ring.crowded)
        return m
