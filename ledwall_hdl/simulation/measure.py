"""Measures a still picture at a wall's pins, and holds the result to the plan."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..light.curves import Codes, Floats, Ints
from ..light.dimming import FULL_BRIGHTNESS, cycle_refreshes, dimmed_time_on
from ..systems.joints import LIGHT_PORTS
from ..wall import Plan, Wall
from ..wall.plan.light import GAP_SHARES
from ..wall.plan.schedule import line_timing
from .models.cells.chains import latch_light, shift_latch_light
from .models.cells.codes import countdown_light, gated_light, recirculating_light
from .models.cells.wires import Wires
from .models.light import Light, matrix_light
from .models.panel import Hub75Panels
from .models.panel_outputs import USUAL_LOSS_NS, RealLight
from .models.panel_rows import RowDrivers
from .trace import Trace


def panel_model(wall: Wall) -> Hub75Panels:
    """The panels that a wall file describes."""
    assert wall.panel is not None
    rows, columns = wall.panel.panel_map.addresses, line_timing(wall).columns
    shifted = wall.cabling.shift_map(wall.panel.panel_map, columns)
    pixels, covered = np.full((2 * wall.cabling.cables, rows, columns), -1), shifted.lane >= 0
    wired = shifted.lane[covered], shifted.row[covered], shifted.column[covered]
    pixels[wired] = np.flatnonzero(covered)
    orders = np.full((len(pixels), columns), wall.panel.color_order)
    for tile in wall.cabling.shown:
        lanes, order = slice(2 * tile.cable, 2 * tile.cable + 2), tile.place.color_order
        orders[lanes, tile.columns(wall.panel.panel_map, columns)] = order or wall.panel.color_order
    return Hub75Panels(
        pixels=pixels,
        size=(wall.height, wall.width),
        rows=RowDrivers(rows, wall.panel.addressing_name, 1000 / wall.timing.row_clock_mhz),
        chip=wall.panel.chip.kind,
        color_order=orders,
        inverted_data=wall.panel.inverted_data,
        loss_ns=wall.timing.pulse_loss_ns or 0,
        clock_ns=1000 / wall.timing.clock_mhz,
        min_pulse_ns=wall.timing.min_pulse_ns,
        blanking_ns=wall.timing.blanking_ns,
    )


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
    time_on: Ints
    longest_gap: Ints
    pin_figures: dict[str, float]
    real: RealLight | None  # of panels

    @property
    def cycle(self) -> int:
        return cycle_refreshes(self.brightness) * self.plan.timetable.period

    @property
    def levels(self) -> Floats:
        return self.time_on / (self.plan.timetable.unit * cycle_refreshes(self.brightness))

    def gap_from(self, share: float) -> int | None:
        """The longest dark time among the LEDs at `share` of full light or more, if any are."""
        gaps = self.longest_gap[self.levels >= share * self.plan.full_level]
        return int(gaps.max()) if len(gaps) else None

    def figures(self) -> dict[str, Any]:
        # Dimmed pins repeat only after several refreshes, so they do not show how long one is.
        refresh = self.period if self.brightness == FULL_BRIGHTNESS else None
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
            or (plan.schedule and full and self.period != cycle)
        ):
            seen = f"every {self.period:,} clocks" if self.period else "at no period"
            faults.append(f"the pins repeat {seen}, not every {cycle:,} clocks")
        due = dimmed_time_on(plan.timetable, plan.led_levels(picture), self.brightness)
        wrong = np.argwhere(self.time_on != due)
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


def measure(plan: Plan, trace: Trace, start: int, brightness: int = FULL_BRIGHTNESS) -> Measurement:
    """Measure from clock `start`, which two cycles of steady light must follow."""
    cycle = cycle_refreshes(brightness) * plan.timetable.period
    figures: dict[str, float] = {}
    if plan.schedule:
        panels = panel_model(plan.wall)
        pulses, outputs = panels.pulses(trace), panels.outputs(trace)
        light, loss = outputs.light(), plan.schedule.timing.loss_clocks
        real = outputs.real_light(start, start + cycle, real_loss_ns(plan.wall))
        lengths = (pulses.end - pulses.start)[pulses.end < trace.clocks]
        figures["lit_share"] = pulses.time_lit(start, start + cycle, loss) / cycle
        if len(lengths):
            figures["shortest_pulse_ns"] = int(lengths.min()) * panels.clock_ns
        if len(set(panels.addresses(trace))) > 1:
            figures["shortest_blanking_ns"] = int(panels.blanking(trace).min()) * panels.clock_ns
    else:
        # LEDs on pins of their own keep nothing of the time before, and it is most of the trace.
        light, real = wall_light(plan.wall, trace.since(start * ("leds" in trace.ports))), None
    on, gaps = light.time_on(start, start + cycle), light.longest_gap(start, cycle)
    if plan.wall.panel:
        figures["current_a"] = int(on.sum()) / cycle * plan.wall.power.led_ma / 1000
    return Measurement(plan, brightness, light, start, trace.period(start), on, gaps, figures, real)
