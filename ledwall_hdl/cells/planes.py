"""Logic that several cells share, on the codes of a whole row at once.

A row's codes are held as bit planes: bit 0 of every cell, then bit 1 of every cell, and so on.
"""

from functools import reduce
from itertools import accumulate
from operator import and_, or_

from amaranth import Cat, Module, Mux, Signal, Value


def _planes(codes: Value, count: int) -> list[Value]:
    return [codes[start : start + count] for start in range(0, len(codes), count)]


def shifted_in(codes: Value, bits: Value) -> Value:
    """Each code moved up a place, with its cell's one of `bits` at the bottom."""
    return Cat(bits, codes[: -len(bits)])


def gated(codes: Value, halftone: Value) -> Value:
    """For each cell, the OR over k of (bit k AND halftone line k)."""
    planes = _planes(codes, len(codes) // len(halftone))
    return reduce(or_, (Mux(line, plane, 0) for line, plane in zip(halftone, planes, strict=True)))


def count_down(
    m: Module, counters: Signal, codes: Value, load: Value, tick: Value, on: Value
) -> None:
    """`load` copies `codes` to `counters`; else `tick` lowers those that are `on`: not zero."""
    planes = _planes(counters, len(on))
    m.d.comb += on.eq(reduce(or_, planes))
    with m.If(load):
        m.d.sync += counters.eq(codes)
    with m.Elif(tick):
        # A bit flips if all below it are zero.
        borrows = accumulate((~plane for plane in planes[:-1]), and_, initial=on)
        m.d.sync += counters.eq(counters ^ Cat(borrows))
