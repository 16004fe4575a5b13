"""Shows a picture on a wall's gateware, and saves what the pins did."""

import json
import os
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from PIL import Image

from ..light.curves import Codes, nearest_codes
from ..light.test_card import draw_test_card
from ..outputs import staged
from ..progress import Progress, quiet
from ..wall import Plan, Wall, plan_wall
from ..wall.plan import workable_screen
from ..wall.plan.figures import plan_figures
from .engines.amaranth_engine import run_amaranth
from .engines.cxxrtl_engine import run_cxxrtl
from .engines.cxxrtl_model import find_compiler
from .engines.harness import Engine, Stimulus
from .models.camera import SHUTTER_RANGE
from .network import show_over_network
from .preview import draw_preview
from .screen import show_on_screen
from .still import Setup, show_on_wall, still_stimulus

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


def choose_engine(plan: Plan, stimulus: Stimulus, progress: Progress) -> str:
    wall = plan.wall
    leds = wall.led_count if wall.matrix else 0
    small = (stimulus.clocks + stimulus.limit) * (1 + leds / MATRIX_LEDS) <= SMALL_CLOCKS
    if small and not plan.screen:
        return "amaranth"
    if find_compiler():
        return "cxxrtl"
    progress("No C++ compiler found, so using Amaranth's slower simulator; install g++ for speed")
    return "amaranth"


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
    if plan.screen:
        workable_screen(plan)
    show = show_on_screen if plan.screen else show_over_network if wall.network else show_on_wall
    first = film[0][0]
    stimulus = still_stimulus(plan, first[: plan.wall.height, : plan.wall.width])

    with nullcontext() if folder is None else staged(Path(folder)) as scratch:
        engine = engine or choose_engine(plan, stimulus, progress)
        waves = scratch / "waves.vcd" if scratch and vcd else None
        shown = [show(plan, first, Setup(ENGINES[engine], waves, shutter, progress))]
        faults = list(shown[0].faults)
        for number, (picture, _) in enumerate(film[1:], 1):
            progress("Simulating the other frames", number / len(film))
            shown.append(show(plan, picture, Setup(ENGINES[engine])))
            faults += [f"frame {number}: {fault}" for fault in shown[-1].faults]

        curve = wall.picture.curve, wall.picture.depth
        measured = [nearest_codes(wall.group.mix(x.levels), *curve) for x in shown]
        report = {
            "engine": engine,
            "frames": len(film),
            "clocks": sum(x.clocks for x in shown),
            "faults": faults,
            "measured": shown[0].figures,
            "plan": plan_figures(plan),
        }
        files = []
        if folder is not None and scratch:
            seconds = [duration for _, duration in film]
            previews = [draw_preview(x.levels / plan.full_level, wall.group) for x in shown]
            _save_film(scratch / "measured.png", list(map(Image.fromarray, measured)), seconds)
            _save_film(scratch / "preview.png", previews, seconds)
            if shown[0].exposure is not None:
                draw_preview(shown[0].exposure / plan.full_level, wall.group).save(
                    scratch / "camera.png"
                )
            (scratch / "report.json").write_text(json.dumps(report, indent=2) + "\n")
            files = [Path(folder, made.name) for made in sorted(scratch.iterdir())]
    return Simulation(measured[0], report, faults, files)


def _save_film(path: Path, images: list[Image.Image], seconds: list[float]) -> None:
    """As a PNG, animated if there are several. It counts a frame's milliseconds in 16 bits."""
    durations = [min(round(1000 * x), 65_535) for x in seconds]
    images[0].save(path, save_all=len(images) > 1, append_images=images[1:], duration=durations)
