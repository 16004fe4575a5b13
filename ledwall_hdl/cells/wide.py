"""More wires than the 65,536 that one port can have, in Amaranth and in many Verilog tools."""

from collections.abc import Iterable, Sequence

from amaranth import Cat, Module, Value
from amaranth.lib import wiring
from amaranth.lib.wiring import Out

PORT_BITS = 65_536


def led_members(count: int) -> dict[str, wiring.Member]:
    """`leds`, which goes on in `leds_1`, `leds_2` and so on if it is full."""
    return {
        f"leds_{number}" if number else "leds": Out(min(PORT_BITS, count - start))
        for number, start in enumerate(range(0, count, PORT_BITS))
    }


def led_ports(block: wiring.Component) -> list[Value]:
    return [getattr(block, name) for name in block.signature.members if name.startswith("leds")]


def connect_wide(m: Module, sinks: Iterable[Value], sources: Sequence[Value]) -> None:
    """`Cat(sinks).eq(Cat(sources))`, without making a value of that width."""
    source = used = 0
    for sink in sinks:
        parts, lacking = [], len(sink)
        while lacking:
            parts.append(part := sources[source][used : used + lacking])
            lacking, used = lacking - len(part), used + len(part)
            if used == len(sources[source]):
                source, used = source + 1, 0
        m.d.comb += sink.eq(Cat(parts))
