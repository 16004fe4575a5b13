"""Measures a still picture at a wall's pins, and holds the result to the plan."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..light.curves import Codes, Floats, Ints
from ..wall import Plan, Wall
from ..wall.plan import GAP_SHARES
from .light import Light, matrix_light
from .panel import Hub75Panels
from .trace import Trace


def panel_model(wall: Wall) -> Hub75Panels:
    """The panels that a wall file describes."""
    assert wall.panel is not None
    return Hub75Panels(
        columns=wall.width,
        height=wall.panel.height,
        cables=wall.layout.parallel,
        color_order=wall.panel.color_order,
        clock_ns=1000 / wall.timing.clock_mhz,
        min_pulse_ns=wall.timing.min_pulse_ns,
        blanking_ns=wall.timing.blanking_ns,
    )


def wall_light(wall: Wall, trace: Trace) -> Light:
    if wall.panel:
        return panel_model(wall).light(trace)
    return matrix_light(trace, (wall.height, wall.width, len(wall.group.colors)))


@dataclass(frozen=True)
class Measurement:
    """One planned refresh of steady light. The arrays are [y, x, LED of the pixel], in clocks."""

    plan: Plan
    period: int | None  # after which the pins repeat; None if they do not
    time_on: Ints
    longest_gap: Ints
    pin_figures: dict[str, float]

    @property
    def levels(self) -> Floats:
        return self.time_on / self.plan.timetable.unit

    def gap_from(self, share: float) -> int | None:
        """The longest dark time among the LEDs at `share` of full light or more, if any are."""
        gaps = self.longest_gap[self.levels >= share * self.plan.full_level]
        return int(gaps.max()) if len(gaps) else None

    def figures(self) -> dict[str, Any]:
        return {
            "refresh_clocks": self.period,
            "refresh_hz": self.period and self.plan.clock_hz / self.period,
            "longest_gap_clocks": {name: self.gap_from(x) for name, x in GAP_SHARES.items()},
            **self.pin_figures,
        }

    def faults(self, picture: Codes) -> list[str]:
        """Each way in which the light differs from the plan for this picture."""
        plan, faults = self.plan, []
        refresh = plan.timetable.period
        # A matrix has only its LEDs to show, and a plain picture can repeat within a refresh.
        if not self.period or refresh % self.period or (plan.schedule and self.period != refresh):
            seen = f"every {self.period:,} clocks" if self.period else "at no period"
            faults.append(f"the pins repeat {seen}, not every {refresh:,} clocks")
        due = plan.wall.group.levels(picture, plan.levels) * plan.timetable.unit
        wrong = np.argwhere(self.time_on != due)
        if len(wrong):
            y, x, led = wrong[0]
            faults.append(
                f"{len(wrong):,} LEDs have the wrong light; LED {led} of pixel ({x}, {y}) is on "
                f"for {self.time_on[y, x, led]:,} clocks, not {due[y, x, led]:,}"
            )
        for share in GAP_SHARES.values():
            gap, planned = self.gap_from(share), plan.longest_gap(share)
            if gap is not None and gap > planned:
                faults.append(
                    f"an LED at {share:g} of full is dark for {gap:,} clocks, not {planned:,}"
                )
        return faults


def measure(plan: Plan, trace: Trace, start: int) -> Measurement:
    """Measure from clock `start`, which two refreshes of steady light must follow."""
    light, refresh = wall_light(plan.wall, trace), plan.timetable.period
    figures: dict[str, float] = {}
    if plan.wall.panel:
        panels = panel_model(plan.wall)
        pulses = panels.pulses(trace)
        lengths = (pulses.end - pulses.start)[pulses.end < trace.clocks]
        figures["lit_share"] = pulses.time_lit(start, start + refresh) / refresh
        if len(lengths):
            figures["shortest_pulse_ns"] = int(lengths.min()) * panels.clock_ns
        if len(set(pulses.address)) > 1:
            figures["shortest_blanking_ns"] = int(panels.blanking(trace).min()) * panels.clock_ns
    on, gaps = light.time_on(start, start + refresh), light.longest_gap(start, refresh)
    return Measurement(plan, trace.period(start), on, gaps, figures)
