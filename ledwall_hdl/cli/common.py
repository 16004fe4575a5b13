"""What the commands share: arguments, and the way in which a mistake is reported."""

import sys
import warnings
from collections.abc import Iterator
from pathlib import Path

import click

from ..errors import LedwallError
from ..light.curves import Codes
from ..stopping import stoppable
from ..wall import Wall
from ..wall.file import wall_path
from ..wall.panels.map_file import map_path

PATH = click.Path(path_type=Path, readable=False)
wall_argument = click.argument("name", metavar="WALL")
fit_option = click.option(
    "--fit",
    type=click.Choice(["fill", "fit", "stretch"], case_sensitive=False),
    default="fill",
    help="For another shape: crop (the default), add black bars, or distort.",
)
role_option = click.option(
    "--role",
    type=click.Choice(["module", "adapter"]),
    help="Which part of a modular screen. Default: the wall file's.",
)


def in_role(wall: Wall, role: str | None) -> Wall:
    if role is None:
        return wall
    if not wall.modules:
        raise LedwallError(
            "--role is for a screen, and the wall file has no [modules]. Leave it out."
        )
    return wall.model_copy(update={"board": wall.board.model_copy(update={"role": role})})


def read_film(path: Path, wall: Wall, fit: str) -> Iterator[tuple[Codes, float]]:
    """Each frame of a picture, animation or video at the wall's size, and its seconds."""
    from ..host.fitting import Fitting
    from ..host.pictures import read_frames

    frames = read_frames(path, Fitting(wall.width, wall.height, fit))
    return ((frame.picture(), frame.end - frame.start) for frame in frames)


def output_folder(given: Path | None, name: str, command: str) -> Path:
    return given or Path("build", command, Path(name).stem)


def require_not_input(output: Path, name: str, wall: Wall) -> None:
    """Refuse to write over the wall file or its map, by whatever path, or over a folder."""
    if not output.name or output.is_dir():
        raise LedwallError(f"{output} is a folder. Give -o a file name.")
    inputs = {"wall file": (path := wall_path(name))}
    if wall.panel and wall.panel.map:
        inputs["wall's map"] = map_path(wall.panel.map.name, path.parent)
    for what, source in inputs.items():
        if (target := output.resolve()).exists() and target.samefile(source):
            raise LedwallError(f"{output} is the {what} itself. Give -o another name.")


def echo_warnings(sentences: list[str]) -> None:
    for warning in sentences:
        click.echo(f"{'Warning':<13}{warning}")


def run(command: click.Command, name: str, arguments: list[str] | None = None) -> int:
    """Run a command, and turn a user's mistake into a line on standard error."""
    stopped: list[int] = []
    try:
        with stoppable() as stopped:
            return int(command.main(arguments, name, standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
        return 0
    except click.UsageError as error:
        path = error.ctx.command_path if error.ctx else name
        message, status = f"{error.format_message()} See '{path} --help'.", 2
    except (click.Abort, KeyboardInterrupt):
        warnings.filterwarnings(
            "ignore", ".* created but never used"
        )  # Amaranth's, of half a design
        message, status = "stopped.", (stopped or [130])[0]
    except LedwallError as error:
        message, status = str(error), 1
    except OSError as error:
        message, status = f"{error}. Check the path, and that its disk has room.", 1
    print(f"ledwall: {message}", file=sys.stderr)
    return status
