"""Prints any pip package that a wall's build lacks, for `make build` to install."""

import sys
from contextlib import suppress

from ..errors import LedwallError
from ..wall import load_wall
from .build import missing_package

if __name__ == "__main__":
    with suppress(LedwallError):  # the build itself will say what is wrong
        print(missing_package(load_wall(sys.argv[1])) or "")
