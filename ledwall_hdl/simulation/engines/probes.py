"""Reaches the ports of blocks inside a design, as a probe clipped to a board would."""

from functools import reduce

from amaranth import Value
from amaranth.hdl import Fragment
from amaranth.lib import wiring


def inner_block(design: Fragment, name: str) -> wiring.Component:
    """The component that was added to an elaborated design under this name."""
    return design.find_subfragment(name).origins[0]


def probe(design: Fragment, path: str) -> Value:
    """The port that a path such as "scanner.read.enable" names: submodules, then attributes."""
    block, *attributes = path.split(".")
    inner = design.find_subfragment(block)
    if not hasattr(inner.origins[0], attributes[0]):
        return probe(inner, ".".join(attributes))
    return Value.cast(reduce(getattr, attributes, inner.origins[0]))
