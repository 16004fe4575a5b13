"""Runs the probe pattern, and measures its first steps on the wall's own panels."""

from dataclasses import replace

import numpy as np

from ..systems.probe import ProbeWall
from ..wall import Plan, plan_wall
from ..wall.plan.light import PIPELINE_CLOCKS
from .engines.harness import Harness, Stimulus
from .models.panel import Hub75Panels
from .plugged import panel_model
from .shown import Shown
from .still import Setup, lenient_model

MAX_CLOCKS = 20_000_000  # after which a slow wall gets fewer steps than were asked for


def probe_steps(plan: Plan, steps: int, setup: Setup) -> list[Shown]:
    """The pause between steps is left out, so that each takes as few refreshes as it can."""
    board = plan.wall.board.model_copy(update={"probe_hz": plan.clock_hz})
    hurried = replace(plan, wall=plan.wall.model_copy(update={"board": board}))
    bare = plan_wall(plan.wall.unmapped())
    period = bare.timetable.period
    drawing = 2 * bare.wall.width * bare.wall.height + 2 * PIPELINE_CLOCKS
    step_clocks = -(-drawing // period) * period
    steps = max(min(steps, MAX_CLOCKS // step_clocks, bare.wall.width * bare.wall.height), 1)
    clocks = plan.steady_from(drawing) + steps * step_clocks + period
    trace = setup.run(Harness(ProbeWall(hurried), plan.clock_hz), Stimulus(clocks)).trace

    setup.progress("Measuring the light")
    outputs = panel_model(bare.wall)  # with an LED on every output, so that no step is dark
    driven, breaches = lenient_model(plan, setup.panels or plan.wall, trace)
    on_outputs, light = outputs.light(trace), driven.light(trace)
    if isinstance(outputs, Hub75Panels):
        first = int(np.append(outputs.pulses(trace).start, outputs.latches(trace).clock)[0])
    else:  # the black frames before the first step are left out
        starts = [
            x.frame.start
            for x in outputs.read(trace).showings
            if x.frame.shown.words[:, : bare.rows].any()
        ]
        first = min(starts, default=plan.steady_from(0))
    shown: list[Shown] = []
    earlier = None
    for start in range(first, trace.clocks - period, period):
        lit = np.flatnonzero(on_outputs.time_on(start, start + period).any(axis=-1)).tolist()
        if lit != earlier and len(shown) < steps:
            is_due = lit == [len(shown)] or plan.wall.picture.brightness == 0
            faults = [] if is_due else [f"step {len(shown)} of the probe lights outputs {lit[:4]}"]
            levels = light.time_on(start, start + period) / bare.timetable.unit
            shown.append(Shown(levels, levels, None, faults, {}, step_clocks, breaches))
        earlier = lit
    return shown
