"""Measures a wall's scan and light in simulation."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from amaranth.lib import wiring

from ..errors import LedwallError
from ..light.curves import Codes
from ..progress import quiet
from ..simulation.engines.harness import Harness
from ..simulation.measure import Measurement, measure, wall_light
from ..simulation.simulate import ENGINES, choose_engine
from ..simulation.still import still_stimulus
from ..simulation.trace import Trace
from ..systems import RamScannedWall, wall_core
from ..wall import Plan, Wall
from ..wall.cells import SCANNED


@dataclass(frozen=True)
class Scan:
    """One refresh. `words` are the addresses that it reads, and `reads` how many reads it makes."""

    clocks: int
    words: int
    reads: int
    gap_eighth: int | None
    gap_half: int | None
    times_on: list[int]  # each one that some LED has, in clocks


def code_ramp(wall: Wall) -> Codes:
    """A picture with as many different codes as fit, from white downwards."""
    count = wall.height * wall.width * 3
    codes = np.resize(np.linspace(255, 0, min(count, 256)).round(), count)
    return codes.reshape(wall.height, wall.width, 3).astype(np.uint8)


def show(
    plan: Plan, picture: Codes, probes: Sequence[str] = (), core: wiring.Component | None = None
) -> tuple[Trace, Measurement]:
    stimulus = still_stimulus(plan, picture)
    engine = ENGINES[choose_engine(plan, stimulus, quiet)]
    run = engine(Harness(core or wall_core(plan), plan.clock_hz, probes), stimulus)
    return run.trace, measure(plan, run.trace, run.trace.clocks - 2 * plan.timetable.period)


def measure_scan(plan: Plan) -> Scan:
    matrix, picture = plan.wall.matrix, code_ramp(plan.wall)
    has_ram = matrix is None or matrix.cell in SCANNED
    port = "scanner.read" if matrix else "panels.scanner.read"
    read, row, column = probes = [f"{port}.{name}" for name in ("enable", "row", "column")]
    trace, light = show(plan, picture, probes if has_ram else ())
    if faults := light.faults(picture):
        raise LedwallError(f"a compared wall's light is wrong: {faults[0]}. Please report this.")
    assert light.period is not None
    addresses = []
    if has_ram:
        refresh = np.arange(trace.clocks - light.period, trace.clocks)
        reads = refresh[trace.sample(read, refresh) == 1]
        addresses = list(zip(trace.sample(row, reads), trace.sample(column, reads), strict=True))
    return Scan(
        clocks=light.period,
        words=len(set(addresses)),
        reads=len(addresses),
        gap_eighth=light.gap_from(1 / 8),
        gap_half=light.gap_from(1 / 2),
        times_on=np.unique(light.time_on).tolist(),
    )


def top_plane_slots(plan: Plan, *, as_written: bool) -> float:
    """The time on of a level of the top bit alone, over that of a level of the lowest bit alone."""
    picture = np.zeros((plan.wall.height, plan.wall.width, 3), np.uint8)
    picture[0, 0, :2] = np.abs(plan.levels - np.array([[plan.full_level // 2 + 1], [1]])).argmin(1)
    trace, _ = show(plan, picture, core=RamScannedWall(plan, as_written=as_written))
    # The last refresh, because the first has no earlier top plane to carry into its start.
    on = wall_light(plan.wall, trace).time_on(trace.clocks - plan.timetable.period, trace.clocks)
    return float(on[0, 0, 0] / on[0, 0, 1])
