"""A wall of several cards: each has the same panels, and its own address and window."""

from collections.abc import Sequence
from itertools import combinations

from .network import Card, Network

MAX_PIXELS = 1 << 24

OWN_KEYS = "address", "mac", "x", "y", "card_number"


def card_networks(shared: Network, cards: Sequence[Card], pixels: int) -> list[Network]:
    """Each card's own [network]. Its universes follow those of the card before it."""
    networks, universe = [], shared.first_universe
    for number, card in enumerate(cards, 1):
        own = {"first_universe": universe, "card_number": number, "pass_on": True}
        own |= shared.model_dump(include={"pass_on"}, exclude_unset=True)
        networks.append(shared.model_copy(update=own | card.model_dump(exclude_none=True)))
        universe = networks[-1].first_universe + shared.universes(pixels)
    return networks


def require_cards(shared: Network, networks: Sequence[Network], width: int, height: int) -> None:
    """Raise `ValueError` unless cards of this size can share a network and a picture."""
    if key := next((x for x in OWN_KEYS if x in shared.model_fields_set), None):
        raise ValueError(f"with [[card]], each card has its own {key}. Remove it from [network].")
    for network in networks:
        network.require_address(f"[[card]] number {network.card_number}:")
    across, down = max(x.x for x in networks) + width, max(x.y for x in networks) + height
    if across * down > MAX_PIXELS:
        raise ValueError(
            f"the box round all cards is {across}x{down}, over the limit of {MAX_PIXELS:,} pixels. "
            "Check each [[card]]'s x and y, which count pixels."
        )
    for a, b in combinations(networks, 2):
        both = f"[[card]] numbers {a.card_number} and {b.card_number}"
        if a.ip_bytes == b.ip_bytes or a.mac_bytes == b.mac_bytes:
            raise ValueError(f"{both} have the same address or mac. Give each its own.")
        if abs(a.x - b.x) < width and abs(a.y - b.y) < height:
            raise ValueError(
                f"{both} overlap: each covers {width}x{height} pixels from its x and y. Move one."
            )
