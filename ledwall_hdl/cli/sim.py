"""`ledwall sim`."""

from contextlib import ExitStack
from itertools import islice
from pathlib import Path
from typing import Any

import click

from ..errors import LedwallError
from ..light.banding import FIRST_CODE
from ..tables import percent
from ..terminal import shown_progress
from ..wall import Wall, load_wall
from ..wall.camera import SHUTTER_RANGE, shutter_seconds
from ..wall.plan.figures import banding_text
from .common import PATH, fit_option, output_folder, read_film, wall_argument

DEFAULT_FRAMES = 48
MAX_FRAMES = 500
WALLS_PORT = -1  # what `--listen` gives with no number after it


def parse_shutter(text: str) -> float:
    seconds = shutter_seconds(text)
    if not SHUTTER_RANGE[0] <= seconds <= SHUTTER_RANGE[1]:
        raise LedwallError(
            f"--shutter is {text!r}; it must be seconds, from 1/1000000 to 30, such as 1/1000."
        )
    return seconds


def _echo_quality(wall: Wall, measured: dict[str, Any], shutter: float | None) -> None:
    """What a camera would record, and what real chips would do."""
    if banding := measured.get("banding"):
        codes = measured["banding_codes"]
        shown = f", going by the {codes} greys shown; --greys has all" * (codes < 256 - FIRST_CODE)
        assumed = " That assumes that the chips spread a value evenly." * bool(wall.tuning)
        click.echo(f"Banding is {banding_text(wall, banding, shutter)}{shown}.{assumed}")
    if "worst_ghost" in measured:
        click.echo(
            f"On real chips, the worst ghost is {measured['worst_ghost']:.3%} of full light, and "
            f"the worst grey is off by {percent(measured['worst_grey_error'])}."
        )


def show_simulation(
    wall: Wall,
    picture: Path | None,
    folder: Path,
    *,
    fit: str = "fill",
    frames: int = 1,
    greys: bool = False,
    **options: Any,
) -> None:
    """Simulate the first `frames` of `picture`. `options` are those of `simulate`."""
    from ..simulation.banding import all_greys
    from ..simulation.simulate import simulate_film

    film, more = [(all_greys(wall.width, wall.height), 1.0)] if greys else None, False
    if picture:
        found = read_film(picture, wall, fit)
        film = list(islice(found, frames))
        more = frames > 1 and next(found, None) is not None
    with shown_progress() as progress:
        result = simulate_film(wall, film, folder, steps=frames, progress=progress, **options)
    plan, faults = result.report["plan"], result.faults
    click.echo(
        f"{wall.width}x{wall.height} {plan['wall']} wall at {plan['refresh_hz']:,.1f} Hz: the "
        f"light {'differs from the plan' if faults else 'is exactly as planned'} "
        f"({result.report['clocks']:,} clocks on the {result.report['engine']} engine)."
    )
    _echo_quality(wall, result.report["measured"], options.get("shutter"))
    if panels := options.get("panels"):
        click.echo(
            f"The pictures show what the other {panels.width}x{panels.height} wall makes of it."
        )
    for breach in result.report["breaches"]:
        click.echo(f"A real panel may look worse, as the pins break one of its rules: {breach}.")
    if (count := result.report["frames"]) > 1:
        more = more or film is None
        click.echo(
            f"The pictures are animated, with {count} frames{'; --frames takes more' * more}."
        )
    for path in result.files:
        click.echo(f"  {path}")
    if faults:
        raise LedwallError(f"{faults[0]}. Please report this wall file.")


def _listen(wall: Wall, port: int, folder: Path) -> None:
    if port != WALLS_PORT and not 0 <= port <= 65_535:
        raise click.UsageError("--listen takes a port from 1 to 65535, or 0 for any free one.")
    if wall.matrix or wall.modules:
        raise LedwallError("--listen simulates a receiving card, which drives a [panel] alone.")
    from ..simulation.live.card import live_plan
    from ..simulation.live.listen import listen

    plan = live_plan(wall)
    if wall.card:
        click.echo(f"Of the wall's {len(wall.card)} cards, the first is simulated.")
    with ExitStack() as stack:
        progress = stack.enter_context(shown_progress())

        def say(line: str) -> None:
            stack.close()
            click.echo(line)

        listen(plan, None if port == WALLS_PORT else port, folder, progress, say)


@click.command()
@wall_argument
@click.option("--picture", type=PATH, metavar="FILE", help="A picture, animation or video to show.")
@fit_option
@click.option(
    "--frames",
    type=click.IntRange(1, MAX_FRAMES),
    default=DEFAULT_FRAMES,
    metavar="N",
    help=f"The most frames to simulate. Default: {DEFAULT_FRAMES}.",
)
@click.option("-o", "--output", type=PATH, metavar="DIR", help="Default: build/sim/WALL.")
@click.option("--vcd", is_flag=True, help="Also write every signal's waveform.")
@click.option("--engine", type=click.Choice(["amaranth", "cxxrtl"]), help="Default: the quicker.")
@click.option("--shutter", metavar="SECONDS", help="Such as 1/1000: also draw a camera's picture.")
@click.option("--greys", is_flag=True, help="Show all the greys that banding is taken over.")
@click.option(
    "--panels", metavar="WALL", help="Plug in the panels of another wall file, to see a mistake."
)
@click.option(
    "--listen",
    type=int,
    is_flag=False,
    flag_value=WALLS_PORT,
    metavar="[PORT]",
    help="Take the wall's protocols on 127.0.0.1, and show the wall live on a page until Ctrl-C. "
    "Each has its own port, unless PORT is given for all; 0 takes any free one.",
)
def sim(
    name: str,
    picture: Path | None,
    output: Path | None,
    shutter: str | None,
    panels: str | None,
    listen: int | None,
    **options: Any,
) -> None:
    """Simulate a wall, and measure its light at the pins."""
    wall, folder = load_wall(name), output_folder(output, name, "sim")
    if listen is not None:
        slow = options["engine"] == "amaranth"
        if picture or shutter or panels or options["vcd"] or options["greys"] or slow:
            raise click.UsageError(
                "--listen goes with none of --picture, --greys, --shutter, --panels, --vcd and "
                "--engine amaranth."
            )
        _listen(wall, listen, folder)
        return
    if picture and options["greys"]:
        raise click.UsageError("--greys is a picture of its own. Leave it or --picture out.")
    seconds = None if shutter is None else parse_shutter(shutter)
    other = None if panels is None else load_wall(panels)
    show_simulation(wall, picture, folder, shutter=seconds, panels=other, **options)
