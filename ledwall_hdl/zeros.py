"""Leaves out the contents of large memories that start as zeros, which would take gigabytes."""

import re

from amaranth.hdl import Fragment, MemoryInstance

FRAME_RAM = r"lane_\d+(?:_\d+)?"  # the names of a `BlockStorage`'s memories


def without_zeros(design: Fragment, names: str = FRAME_RAM) -> Fragment:
    """Amaranth 0.5 writes out a memory's every bit, and has no public way to leave them out."""
    for inner, name, _ in design.subfragments:
        if isinstance(inner, MemoryInstance) and re.fullmatch(names, name):
            inner._data.init._raw = []
        without_zeros(inner, names)
    return design


def without_empty_contents(rtlil: str) -> str:
    """Yosys refuses what `without_zeros` leaves of a memory's contents."""
    cell = r"^ *cell \$meminit_v2 .*\n(?: +(?:parameter|connect) .*\n)* *end\n"
    return re.sub(cell, lambda x: x[0] * (not re.search(r"DATA { *}", x[0])), rtlil, flags=re.M)
