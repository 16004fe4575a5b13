"""`ledwall sim`."""

from contextlib import ExitStack
from itertools import islice
from pathlib import Path
from typing import Any

import click

from ..errors import LedwallError
from ..terminal import shown_progress
from ..wall import Wall, load_wall, plan_wall
from ..wall.network import Network
from .common import PATH, fit_option, output_folder, wall_argument

DEFAULT_FRAMES = 48
MAX_FRAMES = 500


def show_simulation(
    wall: Wall,
    picture: Path | None,
    folder: Path,
    *,
    fit: str = "fill",
    frames: int = 1,
    **options: Any,
) -> None:
    """Simulate the first `frames` of `picture`. `options` are those of `simulate`."""
    from ..host.fitting import Fitting
    from ..host.pictures import read_frames
    from ..light import draw_test_card
    from ..simulation.simulate import simulate_film

    film, more = [(draw_test_card(wall.width, wall.height), 1.0)], False
    if picture:
        found = read_frames(picture, Fitting(wall.width, wall.height, fit))
        film = [(frame.picture(), frame.end - frame.start) for frame in islice(found, frames)]
        more = frames > 1 and next(found, None) is not None
    with shown_progress() as progress:
        result = simulate_film(wall, film, folder, progress=progress, **options)
    plan, faults = result.report["plan"], result.faults
    click.echo(
        f"{wall.width}x{wall.height} {plan['wall']} wall at {plan['refresh_hz']:,.1f} Hz: the "
        f"light {'differs from the plan' if faults else 'is exactly as planned'} "
        f"({result.report['clocks']:,} clocks on the {result.report['engine']} engine)."
    )
    if len(film) > 1:
        click.echo(
            f"The pictures are animated, with {len(film)} frames{'; --frames takes more' * more}."
        )
    for path in result.files:
        click.echo(f"  {path}")
    if faults:
        raise LedwallError(f"{faults[0]}. Please report this wall file.")


def _listen(wall: Wall, port: int, folder: Path) -> None:
    """A `port` of -1 is the wall file's, and 0 any that is free."""
    if wall.matrix or wall.modules:
        raise LedwallError("--listen simulates a receiving card, which drives a [panel] alone.")
    network = wall.network or Network()
    timing = wall.timing
    if not wall.network:  # the file may be for a slower board
        timing = timing.model_copy(update={"clock_mhz": max(timing.clock_mhz, 50.0)})
    plan = plan_wall(wall.model_copy(update={"network": network, "timing": timing}))
    from ..simulation.listen import LOOPBACK, listen

    with ExitStack() as stack:
        progress = stack.enter_context(shown_progress())

        def shown(bound: int, pushes: int) -> None:
            stack.close()
            if pushes:
                click.echo(f"Updated the preview after {pushes:,} push{'es' * (pushes > 1)}")
            else:
                click.echo(
                    f"Listening for DDP on {LOOPBACK}:{bound}, for {wall.width}x{wall.height} "
                    f"pixels. The preview is {folder / 'preview.png'}; Ctrl-C stops."
                )

        listen(plan, network.port if port < 0 else port, folder, progress, shown)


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
@click.option(
    "--listen",
    type=click.IntRange(-1, 65_535),
    is_flag=False,
    flag_value=-1,
    metavar="[PORT]",
    help="Take DDP on 127.0.0.1, and keep the preview current until Ctrl-C.",
)
def sim(
    name: str,
    picture: Path | None,
    output: Path | None,
    shutter: str | None,
    listen: int | None,
    **options: Any,
) -> None:
    """Simulate a wall, and measure its light at the pins."""
    wall, folder = load_wall(name), output_folder(output, name, "sim")
    if listen is not None:
        if picture or shutter or options["vcd"] or options["engine"] == "amaranth":
            raise click.UsageError(
                "--listen goes with none of --picture, --shutter, --vcd and --engine amaranth."
            )
        _listen(wall, listen, folder)
        return
    from ..simulation.models.camera import parse_shutter

    seconds = None if shutter is None else parse_shutter(shutter)
    show_simulation(wall, picture, folder, shutter=seconds, **options)
