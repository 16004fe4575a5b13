"""DDP over gigabit Ethernet, from RGMII to patches of a picture."""

from amaranth import ClockDomain, DomainRenamer, Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.streams import patch_stream
from ...wall.network import Network
from .ethernet import FrameReceiver, FrameSender, rgmii_lines
from .frame_filter import PacketFilter
from .payload_reader import PayloadReader
from .payload_ring import PacketStore
from .responder import Responder


class DdpLink(wiring.Component):
    """The pixels and pushes of sound DDP packets on `rx`, as `patches`. `tx` answers ARP and ping.

    Both run on `rx_clock`, which has no reset and may stop.
    """

    rx_clock: Signal
    rx: wiring.PureInterface
    tx: wiring.PureInterface
    patches: stream.Interface

    def __init__(self, network: Network, width: int, height: int) -> None:
        self._network, self._size = network, (width, height)
        super().__init__(
            {
                "rx_clock": In(1),
                "rx": In(rgmii_lines()),
                "tx": Out(rgmii_lines()),
                "patches": Out(patch_stream(width, height)),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.domains.line = line = ClockDomain(reset_less=True, local=True)
        m.d.comb += line.clk.eq(self.rx_clock)
        size = 3 * self._size[0] * self._size[1]
        on_line = DomainRenamer("line")
        m.submodules.receiver = receiver = on_line(FrameReceiver())
        m.submodules.filter = packets = on_line(PacketFilter(self._network, size))
        m.submodules.responder = responder = on_line(Responder(self._network))
        m.submodules.sender = sender = on_line(FrameSender())
        wiring.connect(m, wiring.flipped(self.rx), receiver.lines)
        wiring.connect(m, receiver.frame, packets.frame, responder.frame)
        wiring.connect(m, responder.reply, sender.frame)
        wiring.connect(m, sender.lines, wiring.flipped(self.tx))
        m.d.comb += packets.sound.eq(receiver.sound)
        for name in ("is_arp", "is_ping", "ip_length", "icmp_check"):
            m.d.comb += getattr(responder, name).eq(getattr(packets, name))

        m.submodules.store = store = PacketStore(size)
        m.submodules.reader = reader = PayloadReader(*self._size)
        wiring.connect(m, packets.ddp, store.arriving)
        wiring.connect(m, store.stored, reader.stored)
        wiring.connect(m, reader.patches, wiring.flipped(self.patches))
        return m
