"""A choice among values, by one line for each."""

from collections.abc import Iterable
from functools import reduce
from operator import or_

from amaranth import Mux, Value


def selected(lines: Iterable[Value], values: Iterable[Value | int]) -> Value:
    """The OR of the values whose lines are high. It has no priority, and so is quick."""
    return reduce(or_, (Mux(line, value, 0) for line, value in zip(lines, values, strict=True)))
