"""Clears frame RAM with loops, so that an export does not grow with the wall's memory."""

import re

from ...zeros import FRAME_RAM

_LOOP_WORDS = 1024  # some tools unroll no loop of over 5,000 turns


def with_zeros(verilog: str) -> str:
    """`without_zeros` has left them out."""

    def cleared(found: re.Match[str]) -> str:
        name, words = found[1], int(found[2]) + 1
        return f"""{found[0]}
  initial begin : clear_{name}
    integer page, word;
    for (page = 0; page < {words}; page = page + {_LOOP_WORDS})
      for (word = page; word < page + {_LOOP_WORDS} && word < {words}; word = word + 1)
        {name}[word] = 0;
  end"""

    return re.sub(rf"^  reg (?:\S+ )?({FRAME_RAM}) \[(\d+):0\];", cleared, verilog, flags=re.M)
