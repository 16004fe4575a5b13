"""Whole walls: blocks wired together, from the pixel stream to the pins."""

from .choose import wall_core
from .countdown import CountdownWall
from .gated import GatedWall
from .hub75 import Hub75Core
from .ram_scanned import RamScannedWall
from .recirculating import RecirculatingWall

__all__ = [
    "CountdownWall",
    "GatedWall",
    "Hub75Core",
    "RamScannedWall",
    "RecirculatingWall",
    "wall_core",
]
