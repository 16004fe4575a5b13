from dataclasses import replace

import numpy as np

from ledwall_hdl.simulation.engines.amaranth_engine import run_amaranth
from ledwall_hdl.simulation.engines.harness import Harness, Stimulus
from ledwall_hdl.systems.probe import ProbeWall
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import small_panel
from tests.support.waveforms import direct_panels


def test_one_shift_position_and_address_is_lit_at_a_time_whatever_the_map():
    panel = {"multiplexing": "Stripe", "unused_clocks": [3]}
    slow = {"timing": {"clock_mhz": 0.06}, "board": {"probe_hz": 1000}}
    plan = plan_wall(small_panel(4, 8, 1, panel=panel, layout={"rotation": 90}, **slow))
    trace = run_amaranth(Harness(ProbeWall(plan), plan.clock_hz), Stimulus(6000)).trace
    light = replace(direct_panels(9, 2), clock_ns=1e3).light(trace)
    steps = {}
    for start in np.unique(light.start):
        leds = light.led[light.start == start]
        steps.setdefault((leds // 3).min(), leds.tolist())
    due = [[3 * n, 3 * n + 1, 3 * n + 2] if n % 9 in (0, 8) else [3 * n] for n in range(36)]
    assert list(steps.values()) == due
    assert np.ptp(light.start[light.led == 0]) > 4000  # it starts again
