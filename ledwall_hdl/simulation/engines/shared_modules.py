"""Lets the rows of a matrix share one compiled module, which keeps compiling quick."""

import re
from collections import defaultdict

MIN_COPIES = 12  # fewer run faster flattened, and compile quickly enough

_MODULE = re.compile(r"^module (\S+)\n(.*?)^end\n", re.MULTILINE | re.DOTALL)
_INSTANCE = re.compile(r"^  cell (\\\S+) ", re.MULTILINE)
_ATTRIBUTES = re.compile(r"^attribute .*\n", re.MULTILINE)


def share_repeated_modules(rtlil: str) -> str:
    """Amaranth writes a module for every instance. Keep one of each much-repeated leaf module."""
    copies = defaultdict(list)
    for name, body in _MODULE.findall(rtlil):
        if not _INSTANCE.search(body):
            copies[body].append(name)
    kept = {
        name: names[0] for names in copies.values() if len(names) >= MIN_COPIES for name in names
    }

    def module(match: re.Match[str]) -> str:
        if match[1] not in kept:
            return match[0]
        return f"attribute \\keep_hierarchy 1\n{match[0]}" if kept[match[1]] == match[1] else ""

    rtlil = _MODULE.sub(module, _ATTRIBUTES.sub("", rtlil))
    return _INSTANCE.sub(lambda match: f"  cell {kept.get(match[1], match[1])} ", rtlil)
