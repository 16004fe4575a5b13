"""Shows one still picture on a wall's gateware, and measures it."""

from dataclasses import dataclass
from pathlib import Path

from ..errors import LedwallError
from ..light.curves import Codes
from ..light.dimming import cycle_refreshes
from ..progress import Progress, quiet
from ..systems import wall_core
from ..wall import Plan
from ..wall.plan.current import Current
from .engines.harness import MAX_CLOCKS, Engine, Harness, Run, Stimulus, pixel_beats
from .measure import measure
from .models.camera import expose
from .preview import preview_lines
from .shown import Shown
from .trace import Trace


@dataclass(frozen=True)
class Setup:
    """How a picture is simulated, and what is recorded besides its light."""

    engine: Engine
    vcd: Path | None = None
    shutter: float | None = None
    progress: Progress = quiet

    def run(self, harness: Harness, stimulus: Stimulus) -> Run:
        return self.engine(harness, stimulus, vcd=self.vcd, progress=self.progress)


def _brightness(plan: Plan, picture: Codes) -> int:
    return Current(plan).brightness(int(plan.led_levels(picture).sum()))


def steady_clocks(plan: Plan, picture: Codes) -> int:
    """Two cycles of a picture's light: enough to see that they are the same."""
    return 2 * cycle_refreshes(_brightness(plan, picture)) * plan.timetable.period


def still_stimulus(plan: Plan, picture: Codes) -> Stimulus:
    clocks = plan.settle_clocks + steady_clocks(plan, picture)
    limit = (plan.wall.height + 1) * plan.line_clocks + plan.settle_clocks
    if limit + clocks > MAX_CLOCKS:
        raise LedwallError(
            f"the simulation would take {limit + clocks:,} clocks, over the limit of "
            f"{MAX_CLOCKS:,}. Lower [timing] clock_mhz or min_pulse_ns, or [picture] depth."
        )
    return Stimulus(clocks, pixel_beats(picture[plan.wall.line_order]), limit=limit)


def measure_still(
    plan: Plan,
    picture: Codes,
    trace: Trace,
    start: int,
    shutter: float | None,
    band: tuple[int, int] = (0, 1),
) -> Shown:
    """The light from `start` on. For a camera, the wall is number `band[0]` of `band[1]` high."""
    found, exposure = measure(plan, trace, start, _brightness(plan, picture)), None
    if shutter:
        whole = plan.screen.wall if plan.screen else plan.wall
        lines = preview_lines((whole.height, whole.width), whole.group)
        shares = expose(found.light, start, found.cycle, plan.clock_hz, shutter, lines, band)
        exposure = shares * plan.timetable.period / plan.timetable.unit
    return Shown(found.levels, exposure, found.faults(picture), found.figures(), trace.clocks)


def show_on_wall(plan: Plan, picture: Codes, setup: Setup) -> Shown:
    run = setup.run(Harness(wall_core(plan), plan.clock_hz), still_stimulus(plan, picture))
    if run.fed is None:
        raise LedwallError("the gateware stopped taking pixels. Please report this wall file.")
    setup.progress("Measuring the light")
    return measure_still(plan, picture, run.trace, run.fed + plan.settle_clocks, setup.shutter)
