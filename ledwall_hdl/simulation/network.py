"""Shows one picture on a receiving card, by DDP at its RGMII pins."""

from ..host.ddp import ddp_packets
from ..light.curves import Codes
from ..wall import Plan
from ..wall.plan.sdram.choice import sdram_traffic
from .engines.harness import Stimulus
from .measure import wall_pins
from .sdram.chip import check_sdram
from .shown import Shown
from .sources.ethernet import frame_burst, network_harness, start_seconds
from .still import Setup, measure_still, steady_clocks


def show_over_network(plan: Plan, picture: Codes, setup: Setup) -> Shown:
    assert plan.wall.network is not None
    datagrams = ddp_packets(picture.tobytes(), plan.wall.network.base_offset)
    feed = frame_burst(plan, datagrams, start_seconds(plan))
    steady = plan.steady_from(int(len(feed.words) * feed.clocks))
    stimulus = Stimulus(steady + steady_clocks(plan, picture), feed=feed)
    trace = setup.run(network_harness(plan), stimulus).trace
    if sdram_traffic(plan):
        check_sdram(trace)
    setup.progress("Measuring the light")
    return measure_still(plan, picture, wall_pins(trace), steady, setup)
