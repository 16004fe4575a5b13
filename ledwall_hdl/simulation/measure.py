"""Measures a still picture at a wall's pins, and holds the result to the plan."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..light.curves import Codes, Floats, Ints
from ..light.dimming import FULL_BRIGHTNESS
from ..systems.joints import LIGHT_PORTS
from ..wall import Plan, Wall
from ..wall.plan.light import GAP_SHARES
from .models.cells.chains import latch_light, shift_latch_light
from .models.cells.codes import countdown_light, gated_light, recirculating_light
from .models.cells.wires import Wires
from .models.light import Light, Times, matrix_light
from .models.panel_outputs import USUAL_LOSS_NS, RealLight
from .plugged import panel_model, plane_model, self_pwm_model
from .trace import Trace

ROUNDING_CLOCKS = 1e-4  # in a sum of pulses that are no whole clocks


def real_loss_ns(wall: Wall) -> float:
    """What its chips swallow of each pulse: as the wall file says, or else as a datasheet does."""
    return USUAL_LOSS_NS if wall.timing.pulse_loss_ns is None else wall.timing.pulse_loss_ns


def wall_pins(trace: Trace) -> Trace:
    """Without a link's or a network's pins, which do not repeat with the light."""
    return trace.only([port for port in trace.ports if port.startswith(LIGHT_PORTS)])


def wall_light(wall: Wall, trace: Trace) -> Light:
    if wall.panel:
        return panel_model(wall).light(trace)
    assert wall.matrix is not None
    matrix, shape = wall.matrix, (wall.height, wall.width, len(wall.group.colors))
    if not matrix.is_outside:
        return matrix_light(trace, shape)
    wires, depth = Wires(trace, 1000 / wall.timing.clock_mhz), wall.picture.depth
    match matrix.cell:
        case "latch":
            return latch_light(wires, shape, matrix.bands)
        case "shift-latch":
            return shift_latch_light(wires, shape, matrix.bands, matrix.panel_width or wall.width)
        case "parallel-gated" | "serial-gated":
            return gated_light(wires, shape, depth)
        case "countdown" | "countdown-rgb":
            return countdown_light(wires, shape, depth, rgb=matrix.cell == "countdown-rgb")
        case "recirculating":
            return recirculating_light(wires, shape, depth)


@dataclass(frozen=True)
class Measurement:
    """One cycle of steady light from clock `start`: a refresh, or when dimmed, 16.

    The arrays are [y, x, LED of the pixel], in clocks.
    """

    plan: Plan
    brightness: int  # as planned
    light: Light
    start: int
    period: int | None  # after which the pins repeat; None if they do not
    time_on: Times
    longest_gap: Ints
    pin_figures: dict[str, float]
    real: RealLight | None  # of panels that show bit planes

    @property
    def cycle(self) -> int:
        return self.plan.refreshes(self.brightness) * self.plan.timetable.period

    @property
    def levels(self) -> Floats:
        return self.time_on / (self.plan.timetable.unit * self.plan.refreshes(self.brightness))

    def gap_from(self, share: float) -> int | None:
        """The longest dark time among the LEDs at `share` of full light or more, if any are."""
        gaps = self.longest_gap[self.levels >= share * self.plan.full_level]
        return int(gaps.max()) if len(gaps) else None

    def figures(self) -> dict[str, Any]:
        # Dimmed pins repeat only after several refreshes, so they do not show how long one is.
        refresh = self.period if self.plan.refreshes(self.brightness) == 1 else None
        return {
            "refresh_clocks": refresh,
            "refresh_hz": refresh and self.plan.clock_hz / refresh,
            "repeat_clocks": self.period,
            "longest_gap_clocks": {name: self.gap_from(x) for name, x in GAP_SHARES.items()},
            **self.pin_figures,
        }

    def faults(self, picture: Codes) -> list[str]:
        """Each way in which the light differs from the plan for this picture."""
        plan, faults = self.plan, []
        cycle, full = self.cycle, self.brightness == FULL_BRIGHTNESS
        # A matrix has only its LEDs to show, and a plain picture can repeat within a refresh.
        if (
            not self.period
            or cycle % self.period
            or (plan.wall.panel and full and self.period != cycle)
        ):
            seen = f"every {self.period:,} clocks" if self.period else "at no period"
            faults.append(f"the pins repeat {seen}, not every {cycle:,} clocks")
        due = plan.time_on(self.brightness, picture)
        wrong = np.argwhere(abs(self.time_on - due) > ROUNDING_CLOCKS)
        if len(wrong):
            y, x, led = wrong[0]
            faults.append(
                f"{len(wrong):,} LEDs have the wrong light; LED {led} of pixel ({x}, {y}) is on "
                f"for {self.time_on[y, x, led]:,} clocks, not {due[y, x, led]:,}"
            )
        for share in GAP_SHARES.values() if full else ():
            gap, planned = self.gap_from(share), plan.longest_gap(share)
            if gap is not None and gap > planned:
                faults.append(
                    f"an LED at {share:g} of full is dark for {gap:,} clocks, not {planned:,}"
                )
        return faults


def _self_pwm_light(plan: Plan, trace: Trace, start: int, figures: dict[str, float]) -> Light:
    """That of a frame's time from `start`. `figures` get those of the segments in that time."""
    panels, period = self_pwm_model(plan.wall), plan.timetable.period
    reading = panels.read(trace)
    reading.rules.enforce()
    showings = reading.between(start, start + period)
    begun = [
        x.rows[(x.segments.begin >= start) & (x.segments.begin < start + period)] for x in showings
    ]
    figures["visible_refresh_hz"] = sum(int(x[:, 0].sum()) for x in begun) * plan.refresh_hz
    return panels.light_of(showings)


def measure(plan: Plan, trace: Trace, start: int, brightness: int = FULL_BRIGHTNESS) -> Measurement:
    """Measure from clock `start`, which two cycles of steady light must follow."""
    cycle = plan.refreshes(brightness) * plan.timetable.period
    figures: dict[str, float] = {}
    if plan.schedule:
        panels = plane_model(plan.wall)
        pulses, outputs = panels.pulses(trace), panels.outputs(trace)
        light, loss = outputs.light(), plan.schedule.timing.loss_clocks
        real = outputs.real_light(start, start + cycle, real_loss_ns(plan.wall))
        lengths = (pulses.end - pulses.start)[pulses.end < trace.clocks]
        figures["lit_share"] = pulses.time_lit(start, start + cycle, loss) / cycle
        if len(lengths):
            figures["shortest_pulse_ns"] = int(lengths.min()) * panels.clock_ns
        if len(set(panels.addresses(trace))) > 1:
            figures["shortest_blanking_ns"] = int(panels.blanking(trace).min()) * panels.clock_ns
    elif plan.wall.tuning:
        light, real = _self_pwm_light(plan, trace, start, figures), None
        trace = trace.only(["hub75_oe_n", "hub75_addr"])  # each frame writes another register
    else:
        # LEDs on pins of their own keep nothing of the time before, and it is most of the trace.
        light, real = wall_light(plan.wall, trace.since(start * ("leds" in trace.ports))), None
    on, gaps = light.time_on(start, start + cycle), light.longest_gap(start, cycle)
    if plan.wall.panel:
        figures["current_a"] = int(on.sum()) / cycle * plan.wall.power.led_ma / 1000
    return Measurement(plan, brightness, light, start, trace.period(start), on, gaps, figures, real)
