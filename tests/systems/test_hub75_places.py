"""Panels anywhere, against a panel model that is wired here, from the wall file's own words."""

from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.plugged import panel_model
from ledwall_hdl.simulation.still import still_stimulus
from ledwall_hdl.wall import plan_wall
from tests.support.cards import NETWORK, TIMING
from tests.support.helpers import noise, run_wall, small_panel
from tests.support.sources import Sources

DEPTH = 3


@st.composite
def placed_walls(draw):
    def one_of(*choices):
        return draw(st.sampled_from(choices))

    driver = one_of("plain", "plain", "mbi5124")
    width, height = 16 if driver == "mbi5124" else one_of(2, 3, 4), one_of(2, 4)
    pitch, places = max(width, height) + 1, []
    for cell in draw(st.lists(st.integers(0, 5), min_size=2, max_size=4, unique=True)):
        place = {"x": cell % 3 * pitch + one_of(0, 1), "y": cell // 3 * pitch + one_of(0, 1)}
        place |= {"cable": one_of(1, 1, 2, 3), "rotation": one_of(0, 90, 180, 270)}
        place |= one_of({}, {"color_order": "gbr"}, {"color_order": "bgr"})
        place |= one_of({}, {"white_balance": [0.6, 1, 0.3]}, {"white_balance": [1, 1, 0.8]})
        places.append(place | one_of({}, {}, {"mirror": "horizontal"}, {"unused": bool(places)}))
    return small_panel(
        width,
        height,
        DEPTH,
        place=places,
        panel={"color_order": one_of("rgb", "grb"), "driver": driver},
        picture={"white_balance": one_of([1, 1, 1], [0.9, 0.5, 1])},
        timing=one_of({}, {"shift_mhz": 12}, {"clock_mhz": 100}),
    )


def as_built(wall, columns):
    """The model's pixels and colour orders, and each pixel's gains. Unused LEDs get a last row."""
    w, h, used = wall.panel.width, wall.panel.height, [x for x in wall.place if not x.unused]
    left, top = min(x.x for x in used), min(x.y for x in used)
    pixels = np.full((2 * max(x.cable for x in wall.place), h // 2, columns), -1)
    orders, gains = (
        np.full(pixels.shape[::2], wall.panel.color_order),
        np.zeros((wall.height + 1, wall.width, 3)),
    )
    for number, place in enumerate(wall.place):
        before = sum(x.cable == place.cable for x in wall.place[:number])
        for v, u in np.ndindex(h, w):
            x, y = [(u, v), (h - 1 - v, u), (w - 1 - u, h - 1 - v), (v, w - 1 - u)][
                place.rotation // 90
            ]
            x = (h if place.rotation % 180 else w) - 1 - x if place.mirror == "horizontal" else x
            x, y = (0, wall.height) if place.unused else (x + place.x - left, y + place.y - top)
            lane, column = 2 * place.cable - 2 + v // (h // 2), columns - (before + 1) * w + u
            pixels[lane, v % (h // 2), column] = y * wall.width + x
            orders[lane, column] = place.color_order or wall.panel.color_order
            gains[y, x] = place.white_balance or wall.picture.white_balance
    return pixels, orders, gains[:-1]


@settings(max_examples=20)
@given(placed_walls())
def test_each_panel_shows_its_own_area_in_its_own_colours(wall):
    plan, picture = plan_wall(wall), noise(wall)
    run = run_wall(plan, still_stimulus(plan, picture))
    pixels, orders, gains = as_built(wall, plan.schedule.timing.columns)
    size = wall.height + 1, wall.width
    panels = replace(panel_model(wall), pixels=pixels, color_order=orders, size=size)
    end = run.trace.clocks
    on = panels.light(run.trace).time_on(end - plan.timetable.period, end)
    assert np.array_equal(on[:-1], plan.timetable.unit * np.rint(gains * (picture / 255 * 7)))
    assert not on[-1].any()


# The first and the last pixel of the picture are holes.
CORNERS = [
    {"x": 3, "white_balance": [0.2, 0.2, 0.2]},
    {"y": 2, "cable": 2},
    {"x": 6, "y": 1, "unused": True},
]


@pytest.mark.parametrize(
    "tables", [{}, {"network": NETWORK, "timing": TIMING}], ids=["stream", "DDP"]
)
def test_the_budget_counts_each_panels_own_light_and_no_holes(tables):
    wall = small_panel(3, 2, DEPTH, place=CORNERS, power={"budget_a": 0.03}, **tables)
    result = simulate(wall, noise(wall), engine="amaranth")
    assert result.faults == []
    assert 0.027 < result.report["measured"]["current_a"] <= 0.03


def test_a_frame_that_begins_in_a_hole_starts_a_new_sum():
    wall = small_panel(3, 2, DEPTH, place=CORNERS, power={"budget_a": 0.03})
    sources, dim = Sources(wall), noise(wall) // 16 + 20

    async def script(ctx):
        await sources.stream(ctx, noise(wall) | 255)
        await sources.stream(ctx, dim)

    trace = sources.run(script, 1000)
    on = panel_model(wall).light(trace).time_on(trace.clocks - sources.period, trace.clocks)
    assert on.any()
    assert np.array_equal(on, sources.plan.timetable.unit * sources.plan.led_levels(dim))


def test_a_cpu_reads_a_hole_as_black_and_draws_nothing_there():
    sources = Sources(small_panel(3, 2, DEPTH, place=CORNERS, ports={"wishbone": True}))
    read = []

    async def script(ctx):
        for pixel in range(24):
            await sources.access(ctx, sources.canvas + pixel, 100 + pixel)
        read.extend([await sources.access(ctx, sources.canvas + pixel) for pixel in range(24)])

    sources.run(script, 1)
    assert read == [(100 + n) * ((n % 6 > 2) == (n < 12)) for n in range(24)]
