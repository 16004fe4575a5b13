"""Whole walls: blocks wired together, from the pixel stream to the pins."""

from .adapter import ScreenAdapter
from .hub75 import Hub75Core
from .matrices.countdown import CountdownWall
from .matrices.gated import GatedWall
from .matrices.ram_scanned import RamScannedWall
from .matrices.recirculating import RecirculatingWall
from .module import ScreenModule
from .network import NetworkWall
from .walls import wall_core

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
