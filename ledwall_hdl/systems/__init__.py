"""Whole walls: blocks wired together, from the pixel stream to the pins."""

from .choose import wall_core
from .hub75 import Hub75Core
from .ram_scanned import RamScannedWall
from .recirculating import RecirculatingWall

__all__ = ["Hub75Core", "RamScannedWall", "RecirculatingWall", "wall_core"]
