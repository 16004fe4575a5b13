"""DDP over gigabit Ethernet, from RGMII to patches of a picture."""

from amaranth import Cat, ClockDomain, DomainRenamer, Module, Signal
from amaranth.build import Platform
from amaranth.lib import data, stream, wiring
from amaranth.lib.fifo import AsyncFIFO
from amaranth.lib.memory import Memory, WritePort
from amaranth.lib.wiring import In, Out

from ..blocks.streams import patch_stream
from ..wall.network import Network
from .ethernet import FrameReceiver, FrameSender, rgmii_lines
from .packet_filter import PacketFilter
from .payload_reader import SLOT_BITS, SLOTS, PayloadReader
from .responder import Responder


class DdpLink(wiring.Component):
    """The pixels and pushes of sound DDP packets on `rx`, as `patches`. `tx` answers ARP and ping.

    Both run on `rx_clock`, which has no reset and may stop. A payload waits in one of four
    slots until its frame has been checked. If none is free it is lost, and so that the picture
    does not tear, so is the next push.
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
        on_line = DomainRenamer("line")
        m.submodules.receiver = receiver = on_line(FrameReceiver())
        m.submodules.filter = packets = on_line(
            PacketFilter(self._network, 3 * self._size[0] * self._size[1])
        )
        m.submodules.responder = responder = on_line(Responder(self._network))
        m.submodules.sender = sender = on_line(FrameSender())
        wiring.connect(m, wiring.flipped(self.rx), receiver.lines)
        wiring.connect(m, receiver.frame, packets.frame, responder.frame)
        wiring.connect(m, responder.reply, sender.frame)
        wiring.connect(m, sender.lines, wiring.flipped(self.tx))
        m.d.comb += packets.sound.eq(receiver.sound)
        for name in ("is_arp", "is_ping", "ip_length", "icmp_check"):
            m.d.comb += getattr(responder, name).eq(getattr(packets, name))

        m.submodules.reader = reader = PayloadReader(*self._size)
        m.submodules.slots = slots = Memory(shape=24, depth=SLOTS << SLOT_BITS, init=[])
        m.submodules.queue = queue = AsyncFIFO(
            width=reader.packets.payload.shape().size, depth=SLOTS, w_domain="line", r_domain="sync"
        )
        read = slots.read_port()
        m.d.comb += [
            read.addr.eq(reader.address),
            read.en.eq(reader.read),
            reader.word.eq(read.data),
        ]
        wiring.connect(m, queue.r_stream, reader.packets)
        wiring.connect(m, reader.patches, wiring.flipped(self.patches))
        packet = reader.packets.payload.shape()(queue.w_data)
        self._store(m, packets, slots.write_port(domain="line", granularity=8), queue, packet)
        return m

    def _store(
        self,
        m: Module,
        packets: PacketFilter,
        write: WritePort,
        queue: AsyncFIFO,
        packet: data.View,
    ) -> None:
        """A packet stays in `queue` until it has been read, so a slot is free if that has room."""
        word = Signal(SLOT_BITS)
        turn = Signal(3, init=0b100)  # the first byte of a word is its highest
        slot = Signal(range(SLOTS))
        has_room = Signal()
        lost = Signal()
        m.d.line += [
            write.addr.eq(Cat(word, slot)),
            write.data.eq(packets.data.byte.replicate(3)),
            write.en.eq(turn & (packets.data.valid & has_room).replicate(3)),
        ]
        with m.If(packets.data.valid):
            m.d.line += [turn.eq(turn.rotate_right(1)), word.eq(word + turn[0])]
        with m.Else():
            m.d.line += [turn.eq(turn.init), word.eq(0)]
        with m.If(packets.begins):
            m.d.line += has_room.eq(queue.w_rdy)

        m.d.line += [
            packet.slot.eq(slot),
            packet.offset.eq(packets.offset),
            packet.length.eq(packets.length),
            packet.push.eq(packets.push & ~lost),
            queue.w_en.eq(packets.is_ddp & has_room),
        ]
        with m.If(packets.is_ddp):
            m.d.line += [slot.eq(slot + has_room), lost.eq(~packets.push & (lost | ~has_room))]
