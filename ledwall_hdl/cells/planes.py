"""Logic that several cells share, on the codes of a whole row at once.

A row's codes are held as bit planes: bit 0 of every cell, then bit 1 of every cell, and so on.
"""

from collections.abc import Sequence
from functools import reduce
from itertools import accumulate
from operator import and_, or_

from amaranth import Cat, Module, Mux, Signal, Value

from .clocking import clocked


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
    m: Module,
    codes: Sequence[Value],
    load: Signal,
    tick: Signal,
    on: Value,
    *,
    edges: bool,
    falling: bool = False,
) -> None:
    """Counters for each colour's `codes`. `load` sets them, and else `tick` lowers those above 0.

    `on` says which those are. A flip-flop has only one clock, so with `edges` a counter is the XOR
    of two registers: one that `load` clocks, and one that `tick` does.
    """
    count = len(on) // len(codes)
    counted = [Signal(len(code), name=f"counter_{n}") for n, code in enumerate(codes)]
    loaded = [Signal(len(code), name=f"loaded_{n}") for n, code in enumerate(codes)]
    flips = []
    for color, (own, other) in enumerate(zip(counted, loaded, strict=True)):
        planes, lit = _planes(own ^ other if edges else own, count), on.word_select(color, count)
        m.d.comb += lit.eq(reduce(or_, planes))
        # A bit flips if all below it are zero.
        flips.append(Cat(accumulate((~plane for plane in planes[:-1]), and_, initial=lit)))
    with clocked(m, tick, edges) as domain:
        domain += [own.eq(own ^ flip) for own, flip in zip(counted, flips, strict=True)]
    with clocked(m, load, edges, falling=falling) as domain:
        for own, other, code in zip(counted, loaded, codes, strict=True):
            domain += other.eq(code ^ own) if edges else own.eq(code)
