"""One module of a modular screen: any wall, fed by a link that it passes on."""

from amaranth import Cat, Module, Mux, Signal, Value
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..blocks.activity import recent
from ..blocks.counters import held
from ..blocks.ports import expose
from ..cells.wide import led_ports
from ..links.screen.lanes import LinkReceiver, LinkTransmitter
from ..links.screen.packet_reader import ERROR_BITS, PacketReader
from ..links.screen.packets import START
from ..wall import Plan
from ..wall.link_format import ERROR, PLACE_BITS, SHOW, USUAL_HOP_CLOCKS, WIRES
from ..wall.plan import workable_screen
from ..wall.plan.clocks import clocks
from .joints import light_members
from .stored import write_card_first
from .walls import stored_wall

STALE_SECONDS = 0.1  # at least: longer than any frame, and shorter than 64


class ScreenModule(wiring.Component):
    """Shows its share of the frames on `link_in`, which comes with `link_clock`.

    `link_out` is the same link for the next module, on our own clock. The hops that packets have
    made give `place`, so all modules are alike. `errors` counts the frames that came damaged.

    `on_board` makes it show the test card until its first frame, and adds `status`, for three
    LEDs: packets come; frames are shown; words or frames are damaged.
    """

    link_clock: Signal
    link_in: Signal
    link_out: Signal
    place: Signal
    errors: Signal

    def __init__(self, plan: Plan, *, on_board: bool = False) -> None:
        self._on_board = on_board
        self._plan, self._screen, self._core = plan, workable_screen(plan), stored_wall(plan)
        super().__init__(
            {
                "link_clock": In(1),
                "link_in": In(WIRES),
                **light_members(self._core),
                "link_out": Out(WIRES),
                "place": Out(PLACE_BITS),
                "errors": Out(ERROR_BITS),
                **({"status": Out(3)} if on_board else {}),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        wall = self._plan.wall
        stale_bits = int(STALE_SECONDS * self._plan.clock_hz).bit_length()
        m.submodules.receiver = receiver = LinkReceiver()
        m.submodules.transmitter = transmitter = LinkTransmitter()
        m.submodules.packets = packets = PacketReader(
            wall.width, wall.height, stale_bits, wall.picture.brightness * self._on_board
        )
        m.submodules.core = core = self._core
        wiring.connect(m, receiver.words, transmitter.words)
        # With three buffers, the link's writes never have to wait.
        if self._on_board:
            listening = write_card_first(m, self._plan, core, packets.write)
            m.d.comb += self.status.eq(self._status(m, receiver, packets))
        else:
            listening = Value.cast(True)
            wiring.connect(m, packets.write, core.write)
        word = receiver.words.payload
        with m.If(word.control):
            arrived, passed = START(word.data), START(transmitter.words.payload.data)
            m.d.comb += [passed.hops.eq(arrived.hops + 1), passed.inverse.eq(arrived.inverse - 1)]
        m.d.comb += [
            receiver.clock.eq(self.link_clock),
            receiver.bits.eq(self.link_in),
            self.link_out.eq(transmitter.bits),
            packets.words.payload.eq(word),
            packets.words.valid.eq(receiver.words.valid & receiver.words.ready & listening),
        ]
        expose(m, self, packets, "place", "errors")

        expose(m, self, core, *light_members(core))
        dark = self._dark(m, packets.write.payload.push)
        if wall.has_brightness:
            m.d.comb += core.brightness.eq(Mux(dark, 0, packets.brightness))
        else:
            with m.If(dark):
                m.d.comb += [x.eq(0) for x in led_ports(self)] or self.matrix.oe_n.eq(1)
        if self._screen.modules.sync:
            # The signal reaches the modules further along the link later.
            late = held(m, packets.place * USUAL_HOP_CLOCKS)
            m.d.comb += core.sync.eq(packets.closed)
            m.d.comb += core.delay.eq(held(m, self._screen.sync_clocks - late))
        return m

    def _status(self, m: Module, receiver: LinkReceiver, packets: PacketReader) -> Value:
        word = receiver.words.payload
        is_control = held(m, receiver.words.valid & word.control)
        kind, count = held(m, START(word.data).kind), packets.errors[0]
        damaged = is_control & (kind == ERROR) | (count != held(m, count))
        events = Cat(is_control & (kind == SHOW), packets.write.payload.push, damaged)
        return recent(m, events, self._plan.clock_hz)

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
