"""Keeps the zeros of frame RAM out of an export's way, so that its time does not grow with them."""

import re

from amaranth.hdl import Fragment, MemoryInstance

_NAME = r"lane_\d+(?:_\d+)?"  # of a `BlockStorage`'s memories
_LOOP_WORDS = 1024  # some tools unroll no loop of over 5,000 turns


def without_zeros(design: Fragment) -> Fragment:
    """Amaranth 0.5 writes out a memory's every bit, and has no public way to leave them out."""
    for inner, name, _ in design.subfragments:
        if isinstance(inner, MemoryInstance) and re.fullmatch(_NAME, name):
            inner._data.init._raw = []
        without_zeros(inner)
    return design


def without_empty_contents(rtlil: str) -> str:
    """Yosys refuses what `without_zeros` leaves of a memory's contents."""
    cell = r"^ *cell \$meminit_v2 .*\n(?: +(?:parameter|connect) .*\n)* *end\n"
    return re.sub(cell, lambda x: x[0] * (not re.search(r"DATA { *}", x[0])), rtlil, flags=re.M)


def with_zeros(verilog: str) -> str:
    """Put them back, as loops."""

    def cleared(found: re.Match[str]) -> str:
        name, words = found[1], int(found[2]) + 1
        return f"""{found[0]}
  initial begin : clear_{name}
    integer page, word;
    for (page = 0; page < {words}; page = page + {_LOOP_WORDS})
      for (word = page; word < page + {_LOOP_WORDS} && word < {words}; word = word + 1)
        {name}[word] = 0;
  end"""

    return re.sub(rf"^  reg (?:\S+ )?({_NAME}) \[(\d+):0\];", cleared, verilog, flags=re.M)
