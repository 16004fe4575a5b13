import numpy as np
from amaranth import Module
from amaranth.lib import wiring

from ledwall_hdl.links.probe import ProbePattern
from ledwall_hdl.simulation.amaranth_engine import run_amaranth
from ledwall_hdl.simulation.harness import Harness, Stimulus
from ledwall_hdl.systems import Hub75Core
from ledwall_hdl.wall import plan_wall
from tests.helpers import small_panel
from tests.waveforms import direct_panels


class ProbedWall(wiring.Component):
    def __init__(self, plan):
        self.core, self.probe = Hub75Core(plan), ProbePattern(plan.wall.width, plan.wall.height, 60)
        super().__init__({"hub75": self.core.signature.members["hub75"]})

    def elaborate(self, platform):
        m = Module()
        m.submodules += self.core, self.probe
        wiring.connect(m, self.probe.pixels, self.core.pixels)
        wiring.connect(m, self.core.hub75, wiring.flipped(self.hub75))
        return m


def test_one_shift_position_and_address_is_lit_at_a_time_whatever_the_map():
    panel = {"multiplexing": "Stripe", "unused_clocks": [3]}
    plan = plan_wall(small_panel(4, 8, 1, panel=panel, layout={"rotation": 90}).unmapped())
    trace = run_amaranth(Harness(ProbedWall(plan), plan.clock_hz), Stimulus(6000)).trace
    light = direct_panels(9, 2).light(trace)
    steps = {}
    for start in np.unique(light.start):
        leds = light.led[light.start == start]
        steps.setdefault((leds // 3).min(), leds.tolist())
    due = [[3 * n, 3 * n + 1, 3 * n + 2] if n % 9 in (0, 8) else [3 * n] for n in range(36)]
    assert list(steps.values()) == due
    assert np.ptp(light.start[light.led == 0]) > 4000  # it starts again
