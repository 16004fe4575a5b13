"""A receiving card: HUB75 panels that take pixels over Ethernet."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring

from ..blocks.ports import expose
from ..links.network.link import NetworkLink
from ..wall import Plan
from ..wall.plan.links import plan_store
from ..wall.plan.network import plan_ring
from ..wall.plan.sdram.choice import sdram_traffic
from .hub75 import stored_panels
from .joints import lowest
from .stored import write_card_first


class NetworkWall(wiring.Component):
    """From RGMII's `rx` and `tx`, which run on `rx_clock`, to `hub75`.

    It shows the test card from reset until the first pixels have been pushed. Some walls have more
    ports: `sdram`, `sdram_passed` and `sdram_failed`, if that is their memory; the socket `next`,
    if they pass frames on; and the inputs `card`, which say which of many cards this one is.
    """

    rx_clock: Signal
    rx: wiring.PureInterface
    tx: wiring.PureInterface
    brightness: Signal
    hub75: wiring.PureInterface

    def __init__(self, plan: Plan) -> None:
        wall, store, traffic = plan.wall, plan_store(plan), sdram_traffic(plan)
        if wall.network is None or store is None:
            raise ValueError("the plan must be of a wall with [network]")
        self._plan, self._panels = plan, stored_panels(plan, traffic.layout if traffic else store)
        self._is_dimmed, size = "colorlight" in wall.network.protocols, (wall.width, wall.height)
        self._link = NetworkLink(
            wall.network, size, plan.clock_hz, plan_ring(plan), one_of_many=bool(plan.cards)
        )
        super().__init__(self._link.pins | self._panels.pins)

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.link, m.submodules.core = link, core = self._link, self._panels
        expose(m, self, link, *link.pins)
        expose(m, self, core, *core.pins)
        if self._is_dimmed:
            m.d.comb += core.brightness.eq(lowest(m, self.brightness, link.brightness))
        m.d.comb += core.hurry.eq(write_card_first(m, self._plan, core, link.write) & link.crowded)
        return m
