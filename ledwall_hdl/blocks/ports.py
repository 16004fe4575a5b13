"""Makes the ports of a part those of the block that holds it."""

from amaranth import Module
from amaranth.lib import wiring


def expose(m: Module, outer: wiring.Component, inner: wiring.Component, *names: str) -> None:
    """Wire up the ports of these names that both have, so that the inner one's are the outer's."""
    outside = {path: port for path, _, port in outer.signature.flatten(outer)}
    for path, member, port in inner.signature.flatten(inner):
        if path[0] in names and (other := outside.get(path)) is not None:
            sink, source = (port, other) if member.flow == wiring.In else (other, port)
            m.d.comb += sink.eq(source)
