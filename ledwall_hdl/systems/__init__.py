"""Whole walls: blocks wired together, from the pixel stream to the pins."""

from .adapter import ScreenAdapter
from .choose import wall_core
from .countdown import CountdownWall
from .gated import GatedWall
from .hub75 import Hub75Core
from .module import ScreenModule
from .network import NetworkWall
from .ram_scanned import RamScannedWall
from .recirculating import RecirculatingWall

__all__ = [
    "CountdownWall",
    "GatedWall",
    "Hub75Core",
    "NetworkWall",
    "RamScannedWall",
    "RecirculatingWall",
    "ScreenAdapter",
    "ScreenModule",
    "wall_core",
]
