"""The system that a wall file asks for."""

from amaranth.lib import wiring

from ..frames.storage import BlockStorage, Storage
from ..wall import Plan
from ..wall.plan.links import plan_store
from .hub75 import Hub75Core, StoredPanels
from .matrices.countdown import CountdownWall
from .matrices.gated import GatedWall
from .matrices.ram_scanned import RamScannedWall
from .matrices.recirculating import RecirculatingWall
from .stored import StoredCells, StoredWall

_MATRIX_WALLS = {
    cell: system
    for system in (RamScannedWall, GatedWall, CountdownWall, RecirculatingWall)
    for cell in system.CELLS
}


def wall_core(plan: Plan) -> wiring.Component:
    """The gateware of a planned wall: what is simulated, exported and built."""
    matrix = plan.wall.matrix
    return _MATRIX_WALLS[matrix.cell](plan) if matrix else Hub75Core(plan)


def stored_wall(plan: Plan, storage: type[Storage] = BlockStorage) -> StoredWall:
    """The same behind the frame store that its sources need. `storage` is for panels."""
    store = plan_store(plan)
    assert store is not None
    if plan.wall.matrix:
        return StoredCells(plan, store, wall_core(plan))
    return StoredPanels(plan, store, storage)
