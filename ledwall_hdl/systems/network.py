"""A receiving card: HUB75 panels that take DDP over Ethernet."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import wiring
from amaranth.lib.wiring import In, Out

from ..blocks.ports import expose
from ..links.network.ethernet import rgmii_lines
from ..links.network.link import DdpLink
from ..wall import Plan
from ..wall.plan.links import plan_store
from ..wall.plan.sdram.choice import sdram_traffic
from .hub75 import stored_panels
from .stored import write_card_first


class NetworkWall(wiring.Component):
    """From RGMII's `rx` and `tx`, which run on `rx_clock`, to `hub75`.

    It shows the test card from reset until the first pixels have been pushed. If the wall's
    memory is "sdram", it also has the ports `sdram`, `sdram_passed` and `sdram_failed`.
    """

    rx_clock: Signal
    rx: wiring.PureInterface
    tx: wiring.PureInterface
    brightness: Signal
    hub75: wiring.PureInterface

    def __init__(self, plan: Plan) -> None:
        wall, store = plan.wall, plan_store(plan)
        if wall.network is None or store is None:
            raise ValueError("the plan must be of a wall with [network]")
        traffic = sdram_traffic(plan)
        self._plan, self._panels = plan, stored_panels(plan, traffic.layout if traffic else store)
        stall = traffic.push_clocks if traffic else store.copy_clocks
        self._link = DdpLink(wall.network, wall.width, wall.height, plan.clock_hz, stall)
        lines = {"rx_clock": In(1), "rx": In(rgmii_lines()), "tx": Out(rgmii_lines())}
        super().__init__(lines | self._panels.pins)

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.link, m.submodules.core = link, core = self._link, self._panels
        expose(m, self, link, "rx_clock", "rx", "tx")
        expose(m, self, core, *core.pins)
        m.d.comb += core.hurry.eq(write_card_first(m, self._plan, core, link.write) & link.crowded)
        return m
