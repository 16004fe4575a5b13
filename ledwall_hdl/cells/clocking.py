"""The two ways in which a cell takes a strobe: as an enable, or as a clock of its own."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from amaranth import ClockDomain, Module, Signal


@contextmanager
def clocked(m: Module, strobe: Signal, edges: bool, *, falling: bool = False) -> Iterator[Any]:
    """The domain of registers that act in each cycle of `strobe` or, with `edges`, as it rises.

    With `falling`, they act as it falls, or in the first cycle in which it is low again.
    """
    if edges:
        edge = "neg" if falling else "pos"
        domain = ClockDomain(f"{strobe.name}_edge", clk_edge=edge, reset_less=True, local=True)
        m.domains += domain
        m.d.comb += domain.clk.eq(strobe)
        yield m.d[domain.name]
        return
    now = strobe
    if falling:
        was_high = Signal()
        m.d.sync += was_high.eq(strobe)
        now = was_high & ~strobe
    with m.If(now):
        yield m.d.sync
