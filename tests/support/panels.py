"""Random small HUB75 walls, with every feature in play."""

from itertools import groupby

import numpy as np
from hypothesis import strategies as st

from ledwall_hdl.light.dimming import dimmed_time_on
from ledwall_hdl.simulation.engines.harness import Harness, Stimulus
from ledwall_hdl.simulation.measure import wall_light, wall_pins
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.systems.ported import PortedWall
from ledwall_hdl.wall import plan_wall
from ledwall_hdl.wall.description import Ports
from ledwall_hdl.wall.plan.current import Current
from tests.support.helpers import frames_shown, linear_levels, run_long, serial_drives, small_panel

DRIVERS = ["plain", "fm6126a", "icn2038s", "fm6127", "dp3246", "mbi5124"]


@st.composite
def walls(draw, widths=(1, 2, 3, 4, 6), depths=(1, 2, 3, 5)):
    def one_of(*choices):
        return draw(st.sampled_from(choices))

    bands, addresses = one_of(1, 1, 2), one_of(1, 2, 3, 5)
    panel = {
        "color_order": "".join(draw(st.permutations("rgb"))),
        "driver": one_of("plain", *DRIVERS),
        "row_addressing": one_of(0, 1, 2 * (addresses <= 4), 3, 4, 5),
        "inverted_data": draw(st.booleans()),
        "band_order": draw(st.permutations(range(bands))),
        "block_columns": one_of(1, 2, "1/1"),
        "reversed_bands": one_of([], [], [0]),
        "unused_clocks": one_of([], [], [1]),
    }
    layout = one_of(
        {},
        {"chain": 2},
        {"chain": 2, "arrangement": "u"},
        {"chain": 2, "arrangement": "zigzag", "rows": 2, "entry": "bottom-left"},
    ) | {
        "parallel": one_of(1, 1, 2),
        "rotation": one_of(0, 0, 0, 90, 180, 270),
        "mirror": one_of("none", "none", "horizontal", "vertical"),
    }
    timing = {
        "clock_mhz": one_of(48, 50, 62.5, 100),
        "shift_mhz": one_of(24, 24, 16),
        "min_pulse_ns": one_of(0, 40, 70, 400),
        "blanking_ns": one_of(0, 120, 900),
        "row_clock_mhz": one_of(25, 6),
    }
    size = one_of(*widths), 2 * bands * addresses, one_of(*depths)
    picture = {"subframes": one_of(1, 2, 4, 16)}
    return small_panel(*size, panel=panel, layout=layout, picture=picture, timing=timing)


def refreshes_shown(plan, trace, pictures, panels=None):
    """For each refresh from the first light, which of `pictures` it shows on a linear curve."""
    panels = panels or panel_model(plan.wall)
    frames = [linear_levels(x, plan.wall.picture.depth) * plan.timetable.unit for x in pictures]
    start = panels.pulses(trace).start[0]
    return frames_shown(panels.light(trace), start, trace.clocks, plan.timetable.period, frames)


def pictures_shown(plan, trace, pictures):
    """Which pictures showed, in order. Of cells, which change line by line, only the last."""
    wall, timetable = plan.wall, plan.timetable
    if wall.panel:
        return [index for index, _ in groupby(refreshes_shown(plan, trace, pictures))]
    on = wall_light(wall, trace).time_on(trace.clocks - timetable.period, trace.clocks)
    due = (timetable.unit * linear_levels(x, wall.picture.depth) for x in pictures)
    return [index for index, light in enumerate(due) if (on == light).all()]


def assert_left_showing(plan, trace, picture):
    levels = plan.led_levels(picture)
    brightness = Current(plan).brightness(levels.sum())
    cycle = plan.timetable.period * (1 if brightness == 255 else 16)
    on = wall_light(plan.wall, wall_pins(trace)).time_on(trace.clocks - cycle, trace.clocks)
    assert (on == dimmed_time_on(plan.timetable, levels, brightness)).all()


def serial_trace(wall, bursts, refreshes=4):
    """The pins of a wall with a serial port. A burst is a pause in clocks, and then bytes."""
    plan = plan_wall(wall.model_copy(update={"ports": Ports(serial=True)}))
    drives, end = [], 5
    for pause, data in bursts:
        changes, end = serial_drives(data, plan.clock_hz / wall.board.baud, end + pause)
        drives += [(clock, "uart_rx", bit) for clock, _, bit in changes]
    stimulus = Stimulus(end + refreshes * plan.timetable.period, (), drives)
    return run_long(Harness(PortedWall(plan), plan.clock_hz), stimulus).trace


def shown_from_serial(wall, data, pictures):
    return pictures_shown(plan_wall(wall), serial_trace(wall, [(0, data)]), pictures)


def outputs_of(wall):
    """For each [y, x]: its cable, its panel on that, and its clock and line there; or all -1."""
    plan, panel = plan_wall(wall), wall.panel.panel_map
    found = plan.shift_map()
    position, back = np.divmod(plan.schedule.timing.columns - 1 - found.column, panel.length)
    line = found.lane % 2 * panel.addresses + found.row
    outputs = np.stack([found.lane // 2, position, panel.length - 1 - back, line], axis=-1)
    return np.where(found.lane[..., None] < 0, -1, outputs)
