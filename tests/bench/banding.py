"""Banding at the pins; and, as planned, what each freedom of the search and dimming do to it."""

import time
from dataclasses import replace
from unittest.mock import patch

import numpy as np

from ledwall_hdl.light.banding import banding
from ledwall_hdl.light.schedules import cutting, search
from ledwall_hdl.light.schedules.ordering import arrange
from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.banding import all_greys
from ledwall_hdl.tables import percent, text_table
from ledwall_hdl.wall import load_wall, plan_wall
from ledwall_hdl.wall.plan.clocks import exposure_clocks
from ledwall_hdl.wall.plan.figures import plan_figures
from tests.support.camera import TARGETS, target_wall

HEADER = ["", "Shutter", "min_lit", "Plain", "Split", "Searched", "Lit", "Hz", "Search, s"]
WALLS = [
    ("icebreaker-camera", load_wall("icebreaker-camera")),
    *((f"{target[0]} x 64x64", target_wall(*target[:3])) for target in TARGETS),
]


def measure():
    return "\n\n".join([at_the_pins(), freedoms(), dimmed()])


def split(wall, subframes):
    picture = wall.picture.model_copy(update={"subframes": subframes})
    return wall.model_copy(update={"camera": None, "picture": picture})


def at_the_pins():
    rows = []
    for name, wall in WALLS:
        start = time.perf_counter()
        plan_wall(wall)
        seconds, camera = time.perf_counter() - start, wall.camera
        walls = split(wall, 1), split(wall, 16), wall
        results = [simulate(x, all_greys(wall.width, wall.height)) for x in walls]
        found = [x.report["measured"] for x in results]
        assert not any(x.faults for x in results)
        rows.append(
            [
                *(name, camera.shutter, camera.min_lit),
                *(percent(x["banding"][camera.shutter]) for x in found),
                *(f"{found[-1]['lit_share']:.1%}", f"{found[-1]['refresh_hz']:.1f}"),
                f"{seconds:.1f}",
            ]
        )
    return text_table(HEADER, rows)


def searched(wall, *, allowed=lambda counts, scans: True, added_bits=1):
    """With only some schedules `allowed`, or with the top bits shown by the method of addition."""
    low, levels = wall.picture.depth - added_bits, plan_wall(wall).levels
    words = levels % (1 << low) | (1 << (levels >> low)) - 1 << low

    def changed_search(wish, known):
        planes = wish.planes[:low] + (1 << low,) * ((1 << added_bits) - 1)
        return search.search(replace(wish, planes=planes, curves=(tuple(words.tolist()),)), ())

    def if_allowed(wish, grid, counts, scans):
        return arrange(wish, grid, counts, scans) if allowed(counts, scans) else None

    with (
        patch("ledwall_hdl.wall.plan.schedule._search", changed_search),
        patch.object(search, "arrange", if_allowed),
    ):
        plan = plan_wall(wall)
    exposure = exposure_clocks(wall.timing, wall.camera.shutters[0])
    return percent(banding(plan.timetable, words, [exposure])[0])


def in_powers_of_two(wall):
    def choices(slots):
        return 2 ** np.minimum(np.arange(9), np.log2(slots[..., None]).astype(int))

    with (
        patch.object(cutting, "_choices", choices),
        patch("ledwall_hdl.light.schedules.grids.SLOT_COUNTS", 2 ** np.arange(9, dtype=object)),
    ):
        return searched(wall, allowed=lambda counts, _: all(x.bit_count() == 1 for x in counts))


def freedoms():
    rows = [
        [
            *(name, wall.camera.shutter, wall.camera.min_lit, searched(wall)),
            in_powers_of_two(wall),
            searched(wall, allowed=lambda _, scans: scans == 1),
            *(searched(wall, added_bits=bits) for bits in (2, 3, 4)),
        ]
        for name, wall in WALLS[:-1]
    ]
    header = ["Searched", "Powers of two", "One scan", "Adding 2 bits", "3 bits", "4 bits"]
    return text_table([*HEADER[:3], *header], rows)


def dimmed():
    rows, wall = [], WALLS[1][1]
    for brightness in (255, 200, 128, 64, 32, 16):
        picture = wall.picture.model_copy(update={"brightness": brightness})
        camera = {"max_brightness": brightness}
        always = target_wall(*TARGETS[0][:3], picture={"brightness": brightness}, camera=camera)
        at_run_time = replace(plan_wall(wall), wall=wall.model_copy(update={"picture": picture}))
        row = [brightness]
        for plan in (at_run_time, plan_wall(always)):
            lit = plan_figures(plan)["lit_share"] * plan.brightness / 255
            row += [percent(*plan.banding(1 / 1000)), f"{lit:.1%}"]
        rows.append(row)
    return text_table(["Brightness", "Dimmed", "Lit", "With max_brightness", "Lit"], rows)
