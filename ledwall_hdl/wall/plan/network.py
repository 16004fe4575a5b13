"""The rates at which a card takes frames in each protocol, and the load on its link."""

from dataclasses import dataclass
from typing import Any

from ..description import Wall
from ..network import (
    COLORLIGHT_ROW_PIXELS,
    DDP_PAYLOAD_BYTES,
    HEADER_BYTES,
    LINE_HZ,
    PACKET_CLOCKS,
    PROTOCOL_TITLES,
)
from .light import Plan
from .links import lasting_clocks, plan_store
from .ring import Ring
from .sdram.choice import sdram_traffic

VIDEO_HZ = 60  # at which the link's load is stated
RING_WORDS, SDRAM_RING_WORDS = 1 << 12, 1 << 14  # frames in SDRAM leave block RAM to spare

_ETHERNET_BYTES, _UDP_BYTES = 8 + 14 + 4 + 12, 20 + 8  # from the preamble to the gap
_ALL_HEADERS = {name: _UDP_BYTES + x for name, x in HEADER_BYTES.items()} | {"colorlight": 7}


def plan_ring(plan: Plan) -> Ring:
    traffic, store, network = sdram_traffic(plan), plan_store(plan), plan.wall.network
    assert store is not None
    assert network is not None
    words, stall = (
        (SDRAM_RING_WORDS, traffic.push_clocks) if traffic else (RING_WORDS, store.copy_clocks)
    )
    return Ring(words, stall / plan.clock_hz, early="colorlight" in network.protocols)


def _packets(wall: Wall, protocol: str) -> int:
    if protocol == "colorlight":
        return wall.height * -(-wall.width // COLORLIGHT_ROW_PIXELS)
    if protocol == "ddp":
        return -(-3 * wall.width * wall.height // DDP_PAYLOAD_BYTES)
    assert wall.network is not None
    return wall.network.universes(wall.width * wall.height)


def _wire_seconds(wall: Wall, protocol: str) -> float:
    extra = _packets(wall, protocol) * (_ETHERNET_BYTES + _ALL_HEADERS[protocol])
    return (3 * wall.width * wall.height + extra) / LINE_HZ


@dataclass(frozen=True)
class Intake:
    """Whole frames of one `protocol`, in order, in packets as long as its senders make them."""

    plan: Plan
    protocol: str = "ddp"

    @property
    def _taking_seconds(self) -> float:
        plan, traffic = self.plan, sdram_traffic(self.plan)
        finding = PACKET_CLOCKS * _packets(plan.wall, self.protocol)
        pixels = plan.wall.width * plan.wall.height
        return (traffic.taking_clocks(finding) if traffic else pixels + finding) / plan.clock_hz

    @property
    def packet_seconds(self) -> float:
        """What a sender must leave from one packet to the next; 0 if the ring evens a burst out."""
        wall, taking = self.plan.wall, self._taking_seconds
        if not sdram_traffic(self.plan):
            return 0
        ring, packets = plan_ring(self.plan), _packets(wall, self.protocol)
        late = 1 - _wire_seconds(wall, self.protocol) / taking
        waits = (
            late * wall.width * wall.height / ring.crowd_words,
            2 * late * packets / ring.payloads,
        )
        return taking / packets * (max(waits) > 1)

    @property
    def link_seconds(self) -> float:
        """That a frame takes on the wire, for all cards. The factory protocol sends one canvas."""
        wall, whole = self.plan.wall, self.plan.whole
        if self.protocol == "colorlight":
            return _wire_seconds(whole, self.protocol)
        return max(len(whole.networks), 1) * _wire_seconds(wall, self.protocol)

    @property
    def showing_seconds(self) -> float:
        """The longest from a frame's first packet until its first refresh."""
        waiting = lasting_clocks(self.plan) + self.plan.timetable.period
        burst = max(_wire_seconds(self.plan.wall, self.protocol), self._taking_seconds)
        return burst + waiting / self.plan.clock_hz

    @property
    def frame_seconds(self) -> float:
        """The least time between frames at which each is sure to be shown."""
        refresh, least = 1 / self.plan.refresh_hz, self.showing_seconds
        if sdram_traffic(self.plan):  # its buffers queue up, so none need wait for its refresh
            least = max(least - refresh, refresh)
        return max(least, self.link_seconds)


def intakes(plan: Plan) -> list[Intake]:
    return [Intake(plan, x) for x in plan.wall.network.protocols] if plan.wall.network else []


def network_figures(plan: Plan) -> dict[str, Any]:
    """`network_frames_hz` is for the first protocol, and `link_load` for the one with the most."""
    network, whole = plan.wall.network, plan.whole
    assert network is not None
    protocols = {
        x.protocol: {"frames_hz": 1 / x.frame_seconds, "link_load": VIDEO_HZ * x.link_seconds}
        | {"needs_pacing": bool(x.packet_seconds)}
        for x in intakes(plan)
    }
    universes = network.universes(plan.wall.width * plan.wall.height)
    cards = [
        {"address": str(x.interface.ip), "mac": x.mac_bytes.hex(":"), "x": x.x, "y": x.y}
        | ({"universes": [x.first_universe, x.first_universe + universes - 1]} if universes else {})
        for x in whole.networks
    ]
    return {
        "network_frames_hz": protocols[network.protocols[0]]["frames_hz"],
        "address": f"{network.interface.ip}:{[*network.ports.values(), network.port][0]}",
        "mac": network.mac_bytes.hex(":"),
        "protocols": protocols,
        "link_load": max(x["link_load"] for x in protocols.values()),
        "cards": cards,
    }


def network_lines(plan: Plan, figures: dict[str, Any]) -> list[tuple[str, str]]:
    """For `ledwall plan`, each with its heading."""
    network, cards = plan.wall.network, figures["cards"]
    assert network is not None
    lines: list[tuple[str, str]] = []
    for name, found in figures["protocols"].items():
        line = f"{found['frames_hz']:,.1f} frames/s of {PROTOCOL_TITLES[name]}"
        if name in network.ports and not plan.cards:
            line += f" at {network.interface.ip}:{network.ports[name]}"
        lines.append(("Network" * (not lines), line))
    if not plan.cards:
        lines[0] = lines[0][0], f"{lines[0][1]}, MAC {figures['mac']}"
    lines.append(("Link", f"{figures['link_load']:.0%} of a gigabit at {VIDEO_HZ} frames/s"))
    for number, card in enumerate(cards, 1):
        universes = "{:,} to {:,}".format(*card["universes"]) if "universes" in card else ""
        if plan.cards:
            line = "{address}, MAC {mac}, from {x},{y}".format(**card)
            lines.append((f"Card {number}", line + f", universes {universes}" * bool(universes)))
        elif universes:
            lines.append(("Universes", f"{universes}, of {network.universe_channels} channels"))
    return lines


def network_warnings(plan: Plan) -> list[str]:
    found = []
    for intake in intakes(plan):
        title = PROTOCOL_TITLES[intake.protocol]
        if VIDEO_HZ * intake.link_seconds > 1:
            found.append(
                f"a gigabit is not enough for {VIDEO_HZ} frames/s of {title}: it carries "
                f"{1 / intake.link_seconds:.1f}. Send fewer, or split the cards between two wall "
                "files, each on a network port of its own."
            )
        if intake.packet_seconds:
            found.append(
                f"the SDRAM cannot take {title} in gigabit bursts, so frames would be lost from "
                "any sender but `ledwall send`, which paces them. Raise [timing] clock_mhz, or "
                "lower shift_mhz: 80 and 20 suit eight cables, and 80 and 10 sixteen."
            )
    return found
