"""One module of a modular screen: any wall, fed by a link that it passes on."""

from amaranth import Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..links.screen.lanes import LinkReceiver, LinkTransmitter
from ..links.screen.packet_reader import ERROR_BITS, PacketReader
from ..links.screen.packets import START
from ..wall import Plan
from ..wall.link_format import PLACE_BITS, WIRES
from ..wall.plan import workable_screen
from ..wall.plan.clocks import clocks
from .joints import expose
from .walls import stored_wall

STALE_SECONDS = 0.1  # at least: longer than any frame, and shorter than 64


class ScreenModule(wiring.Component):
    """Shows its share of the frames on `link_in`, which comes with `link_clock`.

    `link_out` is the same link for the next module, on our own clock. The hops that packets have
    made give `place`, so all modules are alike. `errors` counts the frames that came damaged.
    """

    link_clock: Signal
    link_in: Signal
    link_out: Signal
    place: Signal
    errors: Signal

    def __init__(self, plan: Plan) -> None:
        self._plan, self._screen, self._core = plan, workable_screen(plan), stored_wall(plan)
        pins = "hub75" if plan.wall.panel else "leds"
        super().__init__(
            {
                "link_clock": In(1),
                "link_in": In(WIRES),
                pins: self._core.signature.members[pins],
                "link_out": Out(WIRES),
                "place": Out(PLACE_BITS),
                "errors": Out(ERROR_BITS),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        wall = self._plan.wall
        stale_bits = int(STALE_SECONDS * self._plan.clock_hz).bit_length()
        m.submodules.receiver = receiver = LinkReceiver()
        m.submodules.transmitter = transmitter = LinkTransmitter()
        m.submodules.packets = packets = PacketReader(wall.width, wall.height, stale_bits)
        m.submodules.core = core = self._core
        wiring.connect(m, receiver.words, transmitter.words)
        wiring.connect(m, packets.write, core.write)  # with three buffers, it never has to wait
        word = receiver.words.payload
        with m.If(word.control):
            arrived, passed = START(word.data), START(transmitter.words.payload.data)
            m.d.comb += [passed.hops.eq(arrived.hops + 1), passed.inverse.eq(arrived.inverse - 1)]
        m.d.comb += [
            receiver.clock.eq(self.link_clock),
            receiver.bits.eq(self.link_in),
            self.link_out.eq(transmitter.bits),
            packets.words.payload.eq(word),
            packets.words.valid.eq(receiver.words.valid & receiver.words.ready),
        ]
        expose(m, self, packets, "place", "errors")

        dark = self._dark(m, packets.write.payload.push)
        if wall.panel:
            expose(m, self, core, "hub75")
            m.d.comb += core.brightness.eq(Mux(dark, 0, packets.brightness))
        else:
            m.d.comb += self.leds.eq(Mux(dark, 0, core.leds))
        return m

    def _dark(self, m: Module, show: Signal) -> Value | int:
        """High when there has been no frame for `dark_after_ms`."""
        after_ms = self._screen.modules.dark_after_ms
        if after_ms is None:
            return 0
        limit = clocks(self._plan.wall.timing, 1e6 * after_ms)
        waited = Signal(range(limit + 1))
        dark = Signal()
        m.d.sync += [waited.eq(waited + 1), dark.eq(dark | (waited == limit))]
        with m.If(show):
            m.d.sync += [waited.eq(0), dark.eq(0)]
        return dark
