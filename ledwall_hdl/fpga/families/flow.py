"""What differs between FPGA families in the tools that build a bitstream."""

from collections.abc import Mapping
from dataclasses import dataclass

NAME = "ledwall"
# Spares the memories named after it Yosys's logic for a word that is read as it is written.
NO_COLLISIONS = "setparam -set RD_COLLISION_X_MASK 1'1"


@dataclass(frozen=True)
class Flow:
    """`place` and `pack` are console scripts, with their arguments."""

    synthesis: Mapping[str, str]  # overrides of Amaranth's script for Yosys
    block_ram: str  # the start of its cell's name
    place: str
    pack: str
    pins: str
    bitstream: str
    resources: Mapping[str, str]  # nextpnr's names for the report's
    # Further commands before synthesis, each tried in turn if there is too little block RAM.
    sparing: tuple[str, ...] = ()
