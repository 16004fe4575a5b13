"""The ways in which systems join their parts."""

from amaranth import Module, Mux, Signal, Value
from amaranth.lib import wiring

LIGHT_PORTS = "hub75", "matrix", "leds"  # how their names begin


def lowest(m: Module, first: Value, *others: Value) -> Value:
    """The lowest of some brightnesses, a cycle late for each comparison."""
    for number, other in enumerate(others):
        lower = Signal(8, name=f"brightness_{number}")
        m.d.sync += lower.eq(Mux(other < first, other, first))
        first = lower
    return first


def light_members(wall: wiring.Component) -> dict[str, wiring.Member]:
    """The ports by which a wall of any kind reaches its LEDs."""
    members = wall.signature.members.items()
    return {name: x for name, x in members if name.startswith(LIGHT_PORTS)}


def wall_members(wall: wiring.Component) -> dict[str, wiring.Member]:
    """Those, after its `brightness` if it has one."""
    members = wall.signature.members.items()
    return {name: x for name, x in members if name == "brightness"} | light_members(wall)
