"""A receiving card: HUB75 panels that take DDP over Ethernet."""

from amaranth import Module, Signal
from amaranth.build import Platform
from amaranth.lib import stream, wiring
from amaranth.lib.wiring import In, Out

from ..blocks.streams import patch_stream
from ..frames.buffers import FrameRam
from ..frames.patch_writer import PatchWriter
from ..light.curves import Ints
from ..links.network.ethernet import rgmii_lines
from ..links.network.link import DdpLink
from ..links.patterns.test_card import CardFirstPatches
from ..panels.hub75_driver import hub75_pins
from ..wall import Plan
from .hub75 import Hub75Core


class PatchedHub75Core(Hub75Core):
    """The same core with `patches` in place of `pixels`. Its picture lasts from push to push."""

    PATCHED = True

    patches: stream.Interface

    def _input(self) -> dict[str, wiring.Member]:
        return {"patches": In(patch_stream(self._plan.wall.width, self._plan.wall.height))}

    def _writer(
        self, m: Module, ram: FrameRam, size: tuple[int, int, int], places: tuple[Ints, Ints]
    ) -> stream.Interface:
        columns, rows, lanes = size
        m.submodules.writer = writer = PatchWriter(
            columns * rows, lanes, places, recount=self._plan.limits_current
        )
        wiring.connect(m, wiring.flipped(self.patches), writer.patches)
        wiring.connect(m, writer.peek, ram.peek)
        m.d.comb += writer.swapped.eq(ram.swapped)
        return writer.write


class NetworkWall(wiring.Component):
    """From RGMII's `rx` and `tx`, which run on `rx_clock`, to `hub75`.

    It shows the test card from reset until the first pixels have been pushed.
    """

    rx_clock: Signal
    rx: wiring.PureInterface
    tx: wiring.PureInterface
    brightness: Signal
    hub75: wiring.PureInterface

    def __init__(self, plan: Plan) -> None:
        if plan.wall.network is None:
            raise ValueError("the plan must be of a wall with [network]")
        self._plan, self._network = plan, plan.wall.network
        super().__init__(
            {
                "rx_clock": In(1),
                "rx": In(rgmii_lines()),
                "tx": Out(rgmii_lines()),
                "brightness": In(8, init=plan.wall.picture.brightness),
                "hub75": Out(hub75_pins(plan.wall.layout.parallel)),
            }
        )

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        wall = self._plan.wall
        m.submodules.link = link = DdpLink(self._network, wall.width, wall.height)
        m.submodules.card = card = CardFirstPatches(wall.width, wall.height)
        m.submodules.core = core = PatchedHub75Core(self._plan)
        wiring.connect(m, wiring.flipped(self.rx), link.rx)
        wiring.connect(m, link.tx, wiring.flipped(self.tx))
        wiring.connect(m, link.patches, card.link)
        wiring.connect(m, card.patches, core.patches)
        wiring.connect(m, core.hub75, wiring.flipped(self.hub75))
        m.d.comb += [link.rx_clock.eq(self.rx_clock), core.brightness.eq(self.brightness)]
        return m
