"""Joins the sources of a wall's brightness."""

from amaranth import Module, Mux, Signal, Value


def lowest(m: Module, first: Value, *others: Value) -> Value:
    """The lowest of some brightnesses, a cycle late for each comparison."""
    for number, other in enumerate(others):
        lower = Signal(8, name=f"brightness_{number}")
        m.d.sync += lower.eq(Mux(other < first, other, first))
        first = lower
    return first
