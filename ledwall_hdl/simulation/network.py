"""Shows one picture on receiving cards, by their first protocol at the RGMII pins."""

from dataclasses import replace

from ..light.curves import Codes
from ..wall import Plan
from ..wall.network import Network
from ..wall.plan.sdram.choice import sdram_traffic
from .engines.harness import Harness, Stimulus
from .measure import wall_pins
from .sdram.fitted import check_sdram
from .shown import Shown, laid_out
from .sources.ethernet import frame_burst, network_harness, start_seconds
from .still import Setup, measure_still, steady_clocks


def _show_on_card(
    plan: Plan, harness: Harness, network: Network, picture: Codes, setup: Setup
) -> Shown:
    feed = frame_burst(plan, network, picture, start_seconds(plan))
    steady = plan.steady_from(int(len(feed.words) * feed.clocks))
    drives = [(0, f"card_{name}", x) for name, x in network.identity.items() if plan.cards]
    stimulus = Stimulus(steady + steady_clocks(plan, picture), drives=drives, feed=feed)
    trace = setup.run(harness, stimulus).trace
    if sdram_traffic(plan):
        check_sdram(trace)
    setup.progress("Measuring the light")
    band = (
        (network.y / plan.wall.height, plan.cards.height / plan.wall.height)
        if plan.cards
        else (0, 1)
    )
    return measure_still(plan, picture, wall_pins(trace), steady, setup, band)


def show_over_network(plan: Plan, picture: Codes, setup: Setup) -> Shown:
    """Many cards are one design with other inputs, and are simulated in turn."""
    assert plan.wall.network is not None
    harness = network_harness(plan)
    if not plan.cards:
        return _show_on_card(plan, harness, plan.wall.network, picture, setup)
    areas = plan.cards.windows
    shown: list[Shown] = []
    for network, area in zip(plan.cards.networks, areas, strict=True):
        own = replace(setup, vcd=None if shown else setup.vcd)
        found = _show_on_card(plan, harness, network, picture[area], own)
        faults = [f"card {network.card_number}: {fault}" for fault in found.faults]
        shown.append(replace(found, faults=faults))
    return laid_out(shown, areas)
