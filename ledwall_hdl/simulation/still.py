"""Shows one still picture on a wall's gateware, and measures it."""

from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from ..errors import LedwallError
from ..light.curves import Codes
from ..progress import Progress, quiet
from ..systems import wall_core
from ..wall import Plan, Wall
from ..wall.plan.current import Current
from .banding import measured_banding
from .engines.harness import MAX_CLOCKS, Engine, Harness, Run, Stimulus, pixel_beats
from .measure import measure, real_loss_ns
from .models.breach import ProtocolBreach
from .models.camera import expose
from .models.panel import Hub75Panels
from .models.self_pwm.panels import SelfPwmModel
from .plugged import panel_model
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
    panels: Wall | None = None  # those that are plugged in, if they are not the wall file's own
    banding: bool = True  # whether it is measured

    def run(self, harness: Harness, stimulus: Stimulus) -> Run:
        return self.engine(harness, stimulus, vcd=self.vcd, progress=self.progress)


def _brightness(plan: Plan, picture: Codes) -> int:
    return Current(plan).brightness(int(plan.led_levels(picture).sum()))


def steady_clocks(plan: Plan, picture: Codes) -> int:
    """Two cycles of a picture's light: enough to see that they are the same."""
    return 2 * plan.refreshes(_brightness(plan, picture)) * plan.timetable.period


def still_stimulus(plan: Plan, picture: Codes) -> Stimulus:
    clocks = plan.steady_from(0) + steady_clocks(plan, picture)
    limit = (plan.wall.height + 1) * plan.line_clocks + plan.settle_clocks
    if limit + clocks > MAX_CLOCKS:
        raise LedwallError(
            f"the simulation would take {limit + clocks:,} clocks, over the limit of "
            f"{MAX_CLOCKS:,}. Lower [timing] clock_mhz or min_pulse_ns, or [picture] depth."
        )
    return Stimulus(clocks, pixel_beats(picture[plan.wall.line_order]), limit=limit)


def lenient_model(
    plan: Plan, panels: Wall, trace: Trace
) -> tuple[Hub75Panels | SelfPwmModel, tuple[str, ...]]:
    """The panels of any wall file on the plan's pins, and the first rule that those break."""
    model = replace(panel_model(panels), clock_ns=1e9 / plan.clock_hz, strict=False)
    try:
        model.check(trace)
    except ProtocolBreach as breach:
        return model, (breach.rule,)
    return model, ()


def measure_still(
    plan: Plan,
    picture: Codes,
    trace: Trace,
    start: int,
    setup: Setup,
    band: tuple[float, float] = (0, 1),
) -> Shown:
    """The light from `start` on. For a camera, the wall is number `band[0]` of `band[1]` high."""
    found = measure(plan, trace, start, _brightness(plan, picture))
    figures = found.figures()
    if setup.banding:
        figures |= measured_banding(found, picture, setup.shutter)
    light, real, end = found.light, found.real, start + found.cycle
    on = due = found.time_on
    breaches: tuple[str, ...] = ()
    if setup.panels:
        model, breaches = lenient_model(plan, setup.panels, trace)
        if isinstance(model, SelfPwmModel):
            light, real = replace(model, judged_from=start).light(trace), None
        else:
            light = (outputs := model.outputs(trace)).light()
            real = outputs.real_light(start, end, real_loss_ns(setup.panels))
            expected = replace(outputs, loss_ns=plan.wall.timing.pulse_loss_ns or 0)
            due = expected.light().time_on(start, end)
        on = light.time_on(start, end)

    a_level = plan.timetable.unit * found.cycle / plan.timetable.period
    kept, ghost = np.ones(on.shape), np.zeros(on.shape)
    if real:
        kept, ghost = real.own / on.clip(min=1), real.ghost / a_level
        figures["worst_ghost"] = float(ghost.max()) / plan.full_level
        figures["worst_grey_error"] = float(
            abs(real.own[due > 0] / due[due > 0] - 1).max(initial=0)
        )
    exposure = None
    if setup.shutter:
        whole = setup.panels or plan.whole
        lines = preview_lines((whole.height, whole.width), whole.group)
        shares = expose(light, start, found.cycle, plan.clock_hz, setup.shutter, lines, band)
        exposure = shares * found.cycle / a_level * kept + ghost
    levels = on / a_level
    faults = found.faults(picture)
    return Shown(levels, levels * kept + ghost, exposure, faults, figures, trace.clocks, breaches)


def show_on_wall(plan: Plan, picture: Codes, setup: Setup) -> Shown:
    run = setup.run(Harness(wall_core(plan), plan.clock_hz), still_stimulus(plan, picture))
    if run.fed is None:
        raise LedwallError("the gateware stopped taking pixels. Please report this wall file.")
    setup.progress("Measuring the light")
    return measure_still(plan, picture, run.trace, plan.steady_from(run.fed), setup)
