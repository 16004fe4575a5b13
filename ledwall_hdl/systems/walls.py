"""The system that a wall file asks for."""

from amaranth.lib import wiring

from ..frames.storage import BlockStorage, Storage
from ..wall import Plan
from ..wall.plan.links import plan_store
from .hub75 import Hub75Core, stored_panels
from .matrices.countdown import CountdownWall
from .matrices.gated import GatedWall
from .matrices.ram_scanned import RamScannedWall
from .matrices.recirculating import RecirculatingWall
from .stored import StoredCells, StoredWall

_LINE_WRITTEN = {
    cell: system
    for system in (GatedWall, CountdownWall, RecirculatingWall)
    for cell in system.CELLS
}


def wall_core(plan: Plan, *, storage: type[Storage] = BlockStorage) -> wiring.Component:
    """The gateware of a planned wall: what is simulated, exported and built."""
    matrix = plan.wall.matrix
    if matrix is None:
        return Hub75Core(plan, storage=storage)
    if matrix.cell in RamScannedWall.CELLS:
        return RamScannedWall(plan, storage=storage)
    return _LINE_WRITTEN[matrix.cell](plan)


def stored_wall(plan: Plan, storage: type[Storage] = BlockStorage) -> StoredWall:
    """The same behind the frame store that its sources need, which is in `storage`."""
    store = plan_store(plan)
    assert store is not None
    if plan.wall.matrix:
        return StoredCells(plan, store, wall_core(plan), storage)
    return stored_panels(plan, store, storage)
