"""Shows a picture on a wall's gateware, and saves what the pins did."""

import json
import os
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from PIL import Image

from ..errors import LedwallError
from ..light.card import draw_test_card
from ..light.curves import Codes, nearest_codes
from ..light.dimming import cycle_refreshes
from ..outputs import staged
from ..progress import Progress, quiet
from ..systems import wall_core
from ..wall import Plan, Wall, plan_wall
from ..wall.figures import plan_figures
from .amaranth_engine import run_amaranth
from .camera import SHUTTER_RANGE, expose
from .cxxrtl_engine import run_cxxrtl
from .cxxrtl_model import find_compiler
from .harness import MAX_CLOCKS, Engine, Harness, Stimulus, pixel_beats
from .measure import Measurement, measure
from .preview import draw_preview, preview_lines

ENGINES: dict[str, Engine] = {"amaranth": run_amaranth, "cxxrtl": run_cxxrtl}
# Amaranth's simulator ends a run of this many clocks about as soon as a compiler would. Every
# so many LEDs of a matrix cost it as much as the rest of a wall.
SMALL_CLOCKS = 25_000
MATRIX_LEDS = 2_000


@dataclass(frozen=True)
class Simulation:
    """What a wall showed.

    `measured` is the light integrated at the LEDs and passed back through the curve, as
    [y, x, RGB]. `report` is the content of report.json. `faults` says how the light differs
    from the plan, and is empty on a faultless wall. `files` are those that were written.
    """

    measured: Codes
    report: dict[str, Any]
    faults: list[str]
    files: list[Path]


def _brightness(plan: Plan, picture: Codes) -> int:
    return plan.brightness(int(plan.led_levels(picture).sum()))


def still_stimulus(plan: Plan, picture: Codes) -> Stimulus:
    """One frame, and then two cycles of its light: enough to see that they are the same."""
    refreshes = 2 * cycle_refreshes(_brightness(plan, picture))
    clocks = plan.settle_clocks + refreshes * plan.timetable.period
    limit = (plan.wall.height + 1) * plan.line_clocks + plan.settle_clocks
    if limit + clocks > MAX_CLOCKS:
        raise LedwallError(
            f"the simulation would take {limit + clocks:,} clocks, over the limit of "
            f"{MAX_CLOCKS:,}. Lower [timing] clock_mhz or min_pulse_ns, or [picture] depth."
        )
    return Stimulus(clocks, pixel_beats(picture[plan.wall.line_order]), limit=limit)


def choose_engine(wall: Wall, stimulus: Stimulus, progress: Progress) -> str:
    leds = wall.led_count if wall.matrix else 0
    if (stimulus.clocks + stimulus.limit) * (1 + leds / MATRIX_LEDS) <= SMALL_CLOCKS:
        return "amaranth"
    if find_compiler():
        return "cxxrtl"
    progress("No C++ compiler found, so using Amaranth's slower simulator; install g++ for speed")
    return "amaranth"


def photograph(measurement: Measurement, shutter: float) -> Image.Image:
    """The preview as a camera records it, exposed so that steady light looks the same."""
    plan, light = measurement.plan, measurement.light
    lines = preview_lines(light.shape, plan.wall.group)
    shares = expose(light, measurement.start, measurement.cycle, plan.clock_hz, shutter, lines)
    full_share = plan.full_level * plan.timetable.unit / plan.timetable.period
    return draw_preview(shares / full_share, plan.wall.group)


def simulate(
    wall: Wall,
    picture: Codes | None = None,
    folder: str | os.PathLike[str] | None = None,
    *,
    engine: str | None = None,
    vcd: bool = False,
    shutter: float | None = None,
    progress: Progress = quiet,
) -> Simulation:
    """Show `picture`, an array of [y, x, RGB] of the wall's size, or else the test card.

    `folder` gets measured.png, preview.png, report.json and, with `vcd`, waves.vcd. With
    `shutter`, in seconds, it also gets camera.png. `engine` is "amaranth" or "cxxrtl"; by
    default, whichever is at hand and will finish sooner.
    """
    picture = draw_test_card(wall.width, wall.height) if picture is None else picture
    return simulate_film(
        wall, [(picture, 1)], folder, engine=engine, vcd=vcd, shutter=shutter, progress=progress
    )


def simulate_film(
    wall: Wall,
    film: Sequence[tuple[Codes, float]],
    folder: str | os.PathLike[str] | None,
    *,
    engine: str | None = None,
    vcd: bool = False,
    shutter: float | None = None,
    progress: Progress = quiet,
) -> Simulation:
    """Show each (picture, seconds) of `film` in a run of its own, and animate the pictures.

    The figures, the waveforms and the camera's picture are of the first.
    """
    plan = plan_wall(wall)
    for picture, _ in film:
        wall.require_picture(picture)
    if engine is not None and engine not in ENGINES:
        raise ValueError(f"engine must be one of {', '.join(ENGINES)}, not {engine!r}")
    if (vcd or shutter) and folder is None:
        raise ValueError(f"{'vcd' if vcd else 'shutter'} needs a folder to write to")
    if shutter is not None and not SHUTTER_RANGE[0] <= shutter <= SHUTTER_RANGE[1]:
        raise ValueError(f"shutter must be seconds within {SHUTTER_RANGE}, not {shutter!r}")
    first = film[0][0]
    stimulus = still_stimulus(plan, first)

    with nullcontext() if folder is None else staged(Path(folder)) as scratch:
        engine = engine or choose_engine(wall, stimulus, progress)
        waves = scratch / "waves.vcd" if scratch and vcd else None
        measurement, clocks = _show(plan, first, ENGINES[engine], waves, progress)
        levels, faults, figures = (
            [measurement.levels],
            measurement.faults(first),
            measurement.figures(),
        )
        if scratch and shutter:
            photograph(measurement, shutter).save(scratch / "camera.png")
        for number, (picture, _) in enumerate(film[1:], 1):
            progress("Simulating the other frames", number / len(film))
            measurement, more = _show(plan, picture, ENGINES[engine], None, quiet)
            levels.append(measurement.levels)
            faults += [f"frame {number}: {fault}" for fault in measurement.faults(picture)]
            clocks += more

        curve = wall.picture.curve, wall.picture.depth
        measured = [nearest_codes(wall.group.mix(x), *curve) for x in levels]
        report = {
            "engine": engine,
            "frames": len(film),
            "clocks": clocks,
            "faults": faults,
            "measured": figures,
            "plan": plan_figures(plan),
        }
        files = []
        if folder is not None and scratch:
            seconds = [duration for _, duration in film]
            previews = [draw_preview(x / plan.full_level, wall.group) for x in levels]
            _save_film(scratch / "measured.png", list(map(Image.fromarray, measured)), seconds)
            _save_film(scratch / "preview.png", previews, seconds)
            (scratch / "report.json").write_text(json.dumps(report, indent=2) + "\n")
            files = [Path(folder, made.name) for made in sorted(scratch.iterdir())]
    return Simulation(measured[0], report, faults, files)


def _show(
    plan: Plan, picture: Codes, engine: Engine, vcd: Path | None, progress: Progress
) -> tuple[Measurement, int]:
    """A picture's light, and the number of clocks that were simulated."""
    harness = Harness(wall_core(plan), plan.clock_hz)
    run = engine(harness, still_stimulus(plan, picture), vcd=vcd, progress=progress)
    if run.fed is None:
        raise LedwallError("the gateware stopped taking pixels. Please report this wall file.")
    progress("Measuring the light")
    start = run.fed + plan.settle_clocks
    return measure(plan, run.trace, start, _brightness(plan, picture)), run.trace.clocks


def _save_film(path: Path, images: list[Image.Image], seconds: list[float]) -> None:
    """As a PNG, animated if there are several. It counts a frame's milliseconds in 16 bits."""
    durations = [min(round(1000 * x), 65_535) for x in seconds]
    images[0].save(path, save_all=len(images) > 1, append_images=images[1:], duration=durations)
