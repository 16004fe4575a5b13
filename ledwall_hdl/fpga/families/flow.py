"""What differs between FPGA families: the clock, the pins, and the tools that pip has."""

from collections.abc import Mapping
from dataclasses import dataclass

from .clock import BoardClock

NAME = "ledwall"
# Spares the memories named after it Yosys's logic for a word that is read as it is written.
NO_COLLISIONS = "setparam -set RD_COLLISION_X_MASK 1'1"
_IN_LOGIC = 'proc; memory_collect; setattr -set rom_style "logic"'
ROMS_IN_LOGIC = f"{_IN_LOGIC} t:$mem_v2 r:WR_PORTS=0 %i"
# Further commands before synthesis, each tried in turn if there is too little block RAM. A map and
# a pattern are regular, so they make little logic; a curve makes more.
SPARING = (
    f"{_IN_LOGIC} *.placer.words/t:$mem_v2 *.test_card/t:$mem_v2",
    f"{_IN_LOGIC} *.limiter/t:$mem_v2",
    ROMS_IN_LOGIC,
)


@dataclass(frozen=True)
class Flow:
    """`place` and `pack` are console scripts, whose arguments may name attributes of the chip."""

    toolchain: str  # Amaranth's name for it
    prepare: str  # commands for Yosys, before `synthesis`
    synthesis: str
    block_ram: str  # a pattern for its cells' names
    place: str
    pack: str
    pins: str
    bitstream: str
    resources: Mapping[str, str]  # nextpnr's names for the report's
    package: str | None = None  # pip's name for the tools, if they are not always installed


@dataclass(frozen=True)
class Family:
    """Without a `flow`, a build needs the vendor's tools."""

    clock: type[BoardClock]
    standard: Mapping[str, str | int]  # the attributes of a plain 3.3 V pin
    pull_up: Mapping[str, str | int]
    flow: Flow | None = None
