"""Controllers alone, on models of cells that see only their wires."""

import numpy as np
import pytest
from amaranth.hdl import Fragment, _ir, _nir
from hypothesis import given, settings
from hypothesis import strategies as st

from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.engines.harness import Stimulus, pixel_beats
from ledwall_hdl.simulation.measure import wall_light
from ledwall_hdl.simulation.still import still_stimulus
from ledwall_hdl.systems import wall_core
from ledwall_hdl.wall import plan_wall
from tests.support.helpers import linear_levels, noise, run_wall
from tests.support.matrices import SYSTEMS, outside_wall

each_system = pytest.mark.parametrize("system", SYSTEMS)
SCANNED = [name for name in SYSTEMS if "latch" in name]
FAST = {"shift_mhz": 24}


def time_on(wall, picture, refreshes=1, drives=()):
    """Over the last of a run's refreshes, and the plan."""
    plan = plan_wall(wall)
    clocks = refreshes * plan.timetable.period
    stimulus = Stimulus(plan.settle_clocks + clocks, pixel_beats(picture[wall.line_order]), drives)
    trace = run_wall(plan, stimulus).trace
    return wall_light(wall, trace).time_on(trace.clocks - clocks, trace.clocks), plan


@each_system
@settings(max_examples=6)
@given(
    st.integers(1, 5),
    st.integers(1, 4),
    st.integers(1, 4),
    st.sampled_from([24, 16, 9.6]),
    st.sampled_from([0, 100, 250]),
)
def test_time_on_is_the_level_at_any_size_and_rate(system, width, height, depth, mhz, pulse_ns):
    timing = {"shift_mhz": mhz, "min_pulse_ns": pulse_ns}
    wall = outside_wall(system, width, height, depth, timing=timing)
    on, plan = time_on(wall, noise(wall))
    assert (on == linear_levels(noise(wall), depth) * plan.timetable.unit).all()
    assert plan.timetable.unit / 0.048 >= pulse_ns


@each_system
def test_plan_predicts_refresh_and_gaps(system):
    wall = outside_wall(system, 4, 2, 3, timing=FAST)
    every_level = np.linspace(0, 255, 8).round().astype(np.uint8).repeat(3).reshape(2, 4, 3)
    result = simulate(wall, every_level)
    assert result.faults == []
    for figure in ("refresh_clocks", "longest_gap_clocks"):
        assert result.report["measured"][figure] == result.report["plan"][figure]


@each_system
def test_what_cells_wake_up_with_is_never_lit(system):
    wall = outside_wall(system, 5, 6, 2, timing=FAST)
    plan, black = plan_wall(wall), np.zeros((6, 5, 3), np.uint8)
    trace = run_wall(plan, still_stimulus(plan, black)).trace
    assert len(trace.edges("matrix_oe_n")) > 1
    assert len(wall_light(wall, trace).led) == 0


@each_system
def test_a_reset_darkens_the_cells_until_the_next_picture(system):
    wall = outside_wall(system, 2, 2, 2, timing=FAST)
    plan, reset = plan_wall(wall), 400
    drives = [(reset, "rst", 1), (reset + 1, "rst", 0)]
    beats = pixel_beats(np.full((2, 2, 3), 255, np.uint8))
    trace = run_wall(plan, Stimulus(2 * reset, beats, drives)).trace
    assert trace.sample("matrix_oe_n", np.array([0, reset])).tolist() == [1, 0]
    assert trace.edges("matrix_oe_n")[-1] == reset + 1


@each_system
def test_every_wire_comes_straight_from_a_register(system):
    core = wall_core(plan_wall(outside_wall(system, 2, 2, 2)))
    wires = [getattr(core.matrix, name) for name in core.matrix.signature.members]
    netlist = _ir.build_netlist(Fragment.get(core, None), wires)
    drivers = [netlist.cells[net.cell] for x in netlist.top.ports_o.values() for net in x]
    assert len(drivers) == sum(map(len, wires))
    assert {type(cell) for cell in drivers} == {_nir.FlipFlop}


@pytest.mark.parametrize(
    ("system", "clock"), [("shift-latch", "shift"), ("latch", "shift"), ("countdown", "write")]
)
@pytest.mark.parametrize(("timing", "high", "low"), [({}, 3, 3), ({"shift_mhz": 10}, 2, 3)])
def test_a_strobe_is_a_pulse_at_the_shift_rate(system, clock, timing, high, low):
    wall = outside_wall(system, 3, 1, 3, timing=timing)
    plan = plan_wall(wall)
    lengths = np.diff(
        run_wall(plan, still_stimulus(plan, noise(wall))).trace.edges(f"matrix_{clock}")
    )
    assert set(lengths[::2]) == {high}
    assert lengths[1::2].min() == low


@pytest.mark.parametrize(
    ("system", "matrix"),
    [*((name, {}) for name in SCANNED), ("shift-latch", {"short_planes": 2})],
)
@pytest.mark.parametrize("brightness", [0, 37, 200])
def test_light_is_proportional_to_the_brightness_port(system, matrix, brightness):
    wall = outside_wall(system, 4, 2, 3, matrix, timing=FAST)
    on, plan = time_on(wall, noise(wall), 16, [(0, "brightness", brightness)])
    levels = linear_levels(noise(wall), 3)
    due = 16 * levels * plan.timetable.unit * brightness / 255
    # Each pulse is rounded down to a sixteenth of a tick, and level n has at most n pulses.
    assert (on <= due).all()
    assert (on >= due - levels * plan.timetable.tick).all()


@pytest.mark.parametrize("system", ["latch, pulse-width", "shift-latch"])
def test_the_files_brightness_is_as_planned_and_no_pulse_is_too_short(system):
    timing = {"min_pulse_ns": 60, **FAST}
    wall = outside_wall(system, 3, 2, 2, picture={"brightness": 20}, timing=timing)
    assert simulate(wall, noise(wall)).faults == []
    plan = plan_wall(wall)
    edges = run_wall(plan, still_stimulus(plan, noise(wall))).trace.edges("matrix_oe_n")
    assert np.diff(edges)[1::2].min() == 3


@settings(max_examples=8)
@given(st.integers(1, 3), st.integers(1, 3), st.integers(1, 2), st.integers(0, 3))
def test_chains_through_panels_and_short_planes_keep_the_levels(panels, width, bands, short):
    matrix = {"panel_width": width, "bands": bands, "short_planes": short}
    wall = outside_wall("shift-latch", panels * width, 2 * bands, 4, matrix, timing=FAST)
    on, plan = time_on(wall, noise(wall))
    assert (on == linear_levels(noise(wall), 4) * plan.timetable.unit).all()
    assert plan.timetable.period == (short + 2 ** (4 - short)) * 2**short * plan.timetable.unit


@pytest.mark.parametrize(
    ("matrix", "place"), [({}, 1 * 4 + 2), ({"panel_width": 2}, 4 + 1 * 2 + 0)], ids=str
)
def test_a_pixels_bit_is_on_its_chain_at_its_place(matrix, place):
    wall = outside_wall("shift-latch", 4, 6, 1, {"bands": 3, **matrix})
    plan, picture = plan_wall(wall), np.zeros((6, 4, 3), np.uint8)
    picture[2 * 2 + 1, 2, 1] = 255  # green, in the second row of the last band
    trace = run_wall(plan, still_stimulus(plan, picture)).trace
    shifted = trace.sample("matrix_data", trace.edges("matrix_shift")[::2])
    assert shifted[8:16].tolist() == [(1 << 1 * 3 + 2) * (n == place) for n in range(8)]


@pytest.mark.parametrize(
    ("system", "pixel", "matrix"),
    [
        ("latch", "rgbr", {"bands": 2}),
        ("latch", "mono", {"bands": 4}),
        ("parallel-gated", "ggrb", {"scan": "two-field"}),
        ("countdown-rgb", "rgb", {"scan": "two-field"}),
        ("recirculating", "mono", {}),
    ],
)
def test_any_pixel_bands_and_scan(system, pixel, matrix):
    wall = outside_wall(system, 3, 4, 3, matrix, pixel=pixel, timing=FAST)
    assert simulate(wall, noise(wall)).faults == []
