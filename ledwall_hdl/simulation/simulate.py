"""Shows a picture on a wall's gateware, and saves what the pins did."""

import json
import os
from collections.abc import Sequence
from contextlib import nullcontext
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import Any

from PIL import Image

from ..errors import LedwallError
from ..light.curves import Codes
from ..outputs import staged
from ..progress import Progress, quiet
from ..wall import Plan, Wall, plan_wall
from ..wall.camera import SHUTTER_RANGE
from ..wall.drawing.patterns import start_picture
from ..wall.plan import workable_screen
from ..wall.plan.board.fit import with_memory
from ..wall.plan.figures import plan_figures
from .engines.amaranth_engine import run_amaranth
from .engines.cxxrtl_engine import run_cxxrtl
from .engines.cxxrtl_model import find_compiler
from .engines.harness import Engine, Stimulus
from .network import show_over_network
from .preview import draw_wall
from .probe import probe_steps
from .screen import show_on_screen
from .shown import Shown
from .still import Setup, show_on_wall, still_stimulus

Film = Sequence[tuple[Codes, float]]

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
    leds = wall.led_count if wall.matrix and not wall.matrix.is_outside else 0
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
    panels: Wall | None = None,
) -> Simulation:
    """Show `picture`, an array of [y, x, RGB] of the wall's size, or else the wall's own pattern.

    `folder` gets measured.png, preview.png, report.json and, with `vcd`, waves.vcd. With
    `shutter`, in seconds, it also gets camera.png. `engine` is "amaranth" or "cxxrtl"; by
    default, whichever is at hand and will finish sooner. `panels` is another wall, whose panels
    are plugged in, in place of those that `wall` describes; the pictures are then of them.
    """
    film = None if picture is None else [(picture, 1.0)]
    options: dict[str, Any] = {"engine": engine, "vcd": vcd, "shutter": shutter, "panels": panels}
    return simulate_film(wall, film, folder, progress=progress, **options)


def _check_options(
    wall: Wall, engine: str | None, shutter: float | None, panels: Wall | None
) -> None:
    if engine is not None and engine not in ENGINES:
        raise ValueError(f"engine must be one of {', '.join(ENGINES)}, not {engine!r}")
    if shutter is not None and not SHUTTER_RANGE[0] <= shutter <= SHUTTER_RANGE[1]:
        raise ValueError(f"shutter must be seconds within {SHUTTER_RANGE}, not {shutter!r}")
    if panels and any(x.matrix or x.modules or x.card for x in (wall, panels)):
        raise LedwallError(
            "other panels can be plugged only into one core, so both wall files need a [panel] "
            "and no [modules] or [[card]]."
        )
    if panels and wall.tuning and not panels.tuning:
        raise LedwallError(
            "the wall drives self-PWM chips, and the other panels have plain ones, whose model "
            "cannot follow such signals. Give both wall files a driver of one kind."
        )


def _show_film(plan: Plan, film: Film, setup: Setup) -> list[Shown]:
    wall = plan.wall
    show = show_on_screen if plan.screen else show_over_network if wall.network else show_on_wall
    shown = [show(plan, film[0][0], setup)]
    for number, (picture, _) in enumerate(film[1:], 1):
        setup.progress("Simulating the other frames", number / len(film))
        shown.append(show(plan, picture, Setup(setup.engine, panels=setup.panels, banding=False)))
    return shown


def simulate_film(
    wall: Wall,
    film: Film | None,
    folder: str | os.PathLike[str] | None,
    *,
    steps: int = 1,
    engine: str | None = None,
    vcd: bool = False,
    shutter: float | None = None,
    panels: Wall | None = None,
    progress: Progress = quiet,
) -> Simulation:
    """Show each (picture, seconds) of `film` in a run of its own, and animate the pictures.

    Without a film, the wall shows its own pattern; of the probe, the first `steps`. The figures,
    the waveforms and the camera's picture are of the first frame.
    """
    plan = with_memory(plan_wall(wall))
    probes = film is None and wall.board.pattern == "probe" and not shutter  # it is only a dot
    film = film or [(start_picture(plan), 1.0)]
    for picture, _ in film:
        wall.require_picture(picture)
    _check_options(wall, engine, shutter, panels)
    if (vcd or shutter) and folder is None:
        raise ValueError(f"{'vcd' if vcd else 'shutter'} needs a folder to write to")
    if plan.screen:
        workable_screen(plan)
    stimulus = still_stimulus(plan, film[0][0][: plan.wall.height, : plan.wall.width])
    if probes:
        stimulus = replace(stimulus, clocks=steps * stimulus.clocks)

    with nullcontext() if folder is None else staged(Path(folder)) as scratch:
        engine = engine or choose_engine(plan, stimulus, progress)
        waves = scratch / "waves.vcd" if scratch and vcd else None
        setup = Setup(ENGINES[engine], waves, shutter, progress, panels)
        shown = probe_steps(plan, steps, setup) if probes else _show_film(plan, film, setup)
        seconds = [1 / wall.board.probe_hz] * len(shown) if probes else [x for _, x in film]
        faults = [
            f"frame {number}: " * bool(number) + fault
            for number, frame in enumerate(shown)
            for fault in frame.faults
        ]
        measured = [wall.codes(wall.group.mix(x.levels)) for x in shown]
        report = {
            "engine": engine,
            "frames": len(shown),
            "clocks": sum(x.clocks for x in shown),
            "faults": faults,
            "breaches": list(shown[0].breaches),
            "measured": shown[0].figures,
            "plan": plan_figures(plan),
        }
        files = []
        if folder is not None and scratch:
            draw = partial(draw_wall, plan, wall=panels or wall)
            _save_film(scratch / "measured.png", list(map(Image.fromarray, measured)), seconds)
            _save_film(scratch / "preview.png", [draw(x.seen) for x in shown], seconds)
            if shown[0].exposure is not None:
                draw(shown[0].exposure).save(scratch / "camera.png")
            (scratch / "report.json").write_text(json.dumps(report, indent=2) + "\n")
            files = [Path(folder, made.name) for made in sorted(scratch.iterdir())]
    return Simulation(measured[0], report, faults, files)


def _save_film(path: Path, images: list[Image.Image], seconds: list[float]) -> None:
    """As a PNG, animated if there are several. It counts a frame's milliseconds in 16 bits."""
    durations = [min(round(1000 * x), 65_535) for x in seconds]
    images[0].save(path, save_all=len(images) > 1, append_images=images[1:], duration=durations)
