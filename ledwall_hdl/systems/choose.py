"""The system that a wall file asks for."""

from amaranth.lib import wiring

from ..wall import Plan
from .countdown import CountdownWall
from .gated import GatedWall
from .hub75 import Hub75Core
from .ram_scanned import RamScannedWall
from .recirculating import RecirculatingWall

_MATRIX_WALLS = {
    cell: system
    for system in (RamScannedWall, GatedWall, CountdownWall, RecirculatingWall)
    for cell in system.CELLS
}


def wall_core(plan: Plan) -> wiring.Component:
    """The gateware of a planned wall: what is simulated, exported and built."""
    matrix = plan.wall.matrix
    return _MATRIX_WALLS[matrix.cell](plan) if matrix else Hub75Core(plan)
