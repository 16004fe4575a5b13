"""Shows one picture on a receiving card, by DDP at its RGMII pins."""

import numpy as np

from ..host.ddp import ddp_packets
from ..light.curves import Codes
from ..wall import Plan
from ..wall.plan.links import network_frame_seconds
from .engines.harness import Stimulus
from .measure import wall_pins
from .shown import Shown
from .sources.ethernet import (
    line_feed,
    line_words,
    network_harness,
    pause,
    start_seconds,
    udp_frame,
)
from .still import Setup, measure_still, steady_clocks


def show_over_network(plan: Plan, picture: Codes, setup: Setup) -> Shown:
    network = plan.wall.network
    assert network is not None
    frames = [udp_frame(network, x) for x in ddp_packets(picture.tobytes(), network.base_offset)]
    feed = line_feed(
        plan, np.concatenate([pause(start_seconds(plan)), line_words(frames), pause(0)])
    )
    steady = (
        int(len(feed.words) * feed.clocks + network_frame_seconds(plan) * plan.clock_hz)
        + plan.settle_clocks
    )
    stimulus = Stimulus(steady + steady_clocks(plan, picture), feed=feed)
    trace = setup.run(network_harness(plan), stimulus).trace
    setup.progress("Measuring the light")
    return measure_still(plan, picture, wall_pins(trace), steady, setup.shutter)
