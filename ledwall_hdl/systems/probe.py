"""A wall that shows only the probe pattern."""

from amaranth import Module
from amaranth.build import Platform
from amaranth.lib import wiring

from ..frames.storage import BlockStorage, Storage
from ..links.patterns.probe import ProbePattern
from ..wall import Plan, plan_wall
from .hub75 import Hub75Core


class ProbeWall(wiring.Component):
    """Lights one shift position and address at a time on `hub75`, whatever the plan's map."""

    hub75: wiring.PureInterface

    def __init__(self, plan: Plan, *, storage: type[Storage] = BlockStorage) -> None:
        wall = plan.wall.unmapped()
        self._core = Hub75Core(plan_wall(wall), storage=storage)
        pause = max(round(plan.clock_hz / wall.board.probe_hz), 1)
        self._probe = ProbePattern(wall.width, wall.height, pause)
        super().__init__({"hub75": self._core.signature.members["hub75"]})

    def elaborate(self, platform: Platform | None) -> Module:
        m = Module()
        m.submodules.probe, m.submodules.core = self._probe, self._core
        wiring.connect(m, self._probe.pixels, self._core.pixels)
        wiring.connect(m, self._core.hub75, wiring.flipped(self.hub75))
        return m
