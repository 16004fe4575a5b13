"""The system that a wall file asks for."""

from amaranth.lib import wiring

from ..wall import Plan
from .hub75 import Hub75Core
from .matrices.countdown import CountdownWall
from .matrices.gated import GatedWall
from .matrices.ram_scanned import RamScannedWall
from .matrices.recirculating import RecirculatingWall

_MATRIX_WALLS = {
    cell: system
    for system in (RamScannedWall, GatedWall, CountdownWall, RecirculatingWall)
    for cell in system.CELLS
}


def wall_core(plan: Plan) -> wiring.Component:
    """The gateware of a planned wall: what is simulated, exported and built."""
    matrix = plan.wall.matrix
    return _MATRIX_WALLS[matrix.cell](plan) if matrix else Hub75Core(plan)
