"""A card's network, from RGMII to writes of a lasting picture."""

from amaranth import ClockDomain, DomainRenamer, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ...blocks.ports import expose
from ...blocks.streams import write_stream
from ...wall.network import IDENTITY_BITS, Network
from ...wall.plan.ring import Ring
from .card import Card
from .ethernet import FrameReceiver, FrameSender, rgmii_lines
from .forwarder import Forwarder
from .frame_filter import filter_frames
from .payload_reader import PayloadReader
from .payload_ring import PayloadRing
from .responder import Responder

ONWARD_BYTES = 32  # for the two clocks alone
RETURN_BYTES = 2048  # for what comes back while the card sends its own longest reply


def _socket() -> dict[str, wiring.Member]:
    return {"rx_clock": In(1), "rx": In(rgmii_lines()), "tx": Out(rgmii_lines())}


class NetworkLink(wiring.Component):
    """The pixels and pushes of sound packets on `rx`, as `write`. `tx` has the card's replies.

    Both run on `rx_clock`, which has no reset and may stop. While `crowded` is low, `write` may be
    stalled for as long as the `ring` allows. `pins` are the ports that leave the core: with
    `pass_on`, also the socket `next`; and if the card is `one_of_many`, its identity as `card`.
    """

    rx_clock: Signal
    rx: wiring.PureInterface
    tx: wiring.PureInterface
    write: stream.Interface
    crowded: Signal
    brightness: Signal

    def __init__(
        self,
        network: Network,
        size: tuple[int, int],
        clock_hz: float,
        ring: Ring,
        *,
        one_of_many: bool = False,
    ) -> None:
        self.pins, self._clock_hz, self._ring = _socket(), clock_hz, ring
        identity: dict[str, int | Value] = dict(network.identity)
        if network.pass_on:
            self.pins["next"] = Out(wiring.Signature(_socket()))
        if one_of_many:
            inputs = {name: Out(bits, init=identity[name]) for name, bits in IDENTITY_BITS.items()}
            self.pins["card"] = In(wiring.Signature(inputs))
        write = Out(write_stream(x=size[0], y=size[1]))
        super().__init__(self.pins | {"write": write, "crowded": Out(1), "brightness": Out(8)})
        if one_of_many:
            identity = {name: getattr(self.card, name) for name in identity}
        self._card = Card(network, *size, identity)

    def elaborate(self, platform: Platform | None) -> Module:
        m, card, on_line = Module(), self._card, DomainRenamer("line")
        m.domains.line = line = ClockDomain(reset_less=True, local=True)
        m.d.comb += line.clk.eq(self.rx_clock)
        m.submodules.receiver = receiver = on_line(FrameReceiver())
        m.submodules.ring = ring = PayloadRing(card.payload, self._ring)
        replies = filter_frames(
            frames := Module(), receiver.frame, receiver.sound, card, ring.arriving
        )
        m.submodules.filter = on_line(frames)
        m.submodules.responder = responder = on_line(Responder(replies))
        m.submodules.sender = sender = on_line(FrameSender())
        wiring.connect(m, wiring.flipped(self.rx), receiver.lines)
        wiring.connect(m, receiver.frame, responder.frame)
        wiring.connect(m, responder.reply, sender.frame)
        if card.network.pass_on:
            self._pass_on(m, responder, sender.lines)
        else:
            wiring.connect(m, sender.lines, wiring.flipped(self.tx))

        m.submodules.reader = reader = PayloadReader(card, self._ring, self._clock_hz)
        wiring.connect(m, ring.stored, reader.stored)
        expose(m, self, reader, "write", "brightness")
        m.d.comb += self.crowded.eq(ring.crowded)
        return m

    def _pass_on(self, m: Module, responder: Responder, own: wiring.PureInterface) -> None:
        """Every frame goes on to the next card, and what comes back goes out between our own."""
        m.domains.next_line = line = ClockDomain(reset_less=True, local=True)
        m.d.comb += line.clk.eq(self.next.rx_clock)
        m.submodules.onward = onward = Forwarder("line", "next_line", ONWARD_BYTES)
        m.submodules.back = back = Forwarder("next_line", "line", RETURN_BYTES)
        wiring.connect(m, wiring.flipped(self.rx), onward.rx)
        wiring.connect(m, onward.tx, wiring.flipped(self.next.tx))
        wiring.connect(m, wiring.flipped(self.next.rx), back.rx)
        m.d.comb += [back.wants.eq(responder.wants), responder.may.eq(back.may)]
        m.d.line += self.tx.control.eq(own.control | back.tx.control)
        m.d.line += self.tx.data.eq(Mux(own.control[0], own.data, back.tx.data))
