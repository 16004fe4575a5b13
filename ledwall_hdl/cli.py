"""The `ledwall` command: arguments and messages only.

Each command imports its own machinery, so that a mistake in a wall file is reported at once.
"""

import json
import sys
from pathlib import Path

import click

from .errors import LedwallError
from .outputs import staged
from .terminal import shown_progress
from .wall import Wall, load_wall, plan_wall
from .wall.figures import plan_figures, plan_text

_PATH = click.Path(path_type=Path, readable=False)
_wall_argument = click.argument("name", metavar="WALL")


def _output_folder(given: Path | None, name: str, command: str) -> Path:
    return given or Path("build", command, Path(name).stem)


def show_simulation(
    wall: Wall,
    picture: Path | None,
    folder: Path,
    engine: str | None,
    vcd: bool,
    shutter: float | None = None,
) -> None:
    from .host import read_picture
    from .simulation import simulate

    codes = read_picture(picture, wall.width, wall.height) if picture else None
    with shown_progress() as progress:
        result = simulate(
            wall, codes, folder, engine=engine, vcd=vcd, shutter=shutter, progress=progress
        )
    plan, faults = result.report["plan"], result.faults
    click.echo(
        f"{wall.width}x{wall.height} {plan['wall']} wall at {plan['refresh_hz']:,.1f} Hz: the "
        f"light {'differs from the plan' if faults else 'is exactly as planned'} "
        f"({result.report['clocks']:,} clocks on the {result.report['engine']} engine)."
    )
    for path in result.files:
        click.echo(f"  {path}")
    if faults:
        raise LedwallError(f"{faults[0]}. Please report this wall file.")


@click.group(context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="ledwall-hdl")
def ledwall() -> None:
    """Gateware for LED walls. WALL is a wall file, or a ready one, such as icebreaker."""


@ledwall.command()
@_wall_argument
@click.option("--picture", type=_PATH, metavar="FILE", help="Show this instead of the test card.")
@click.option("-o", "--output", type=_PATH, metavar="DIR", help="Default: build/sim/WALL.")
@click.option("--vcd", is_flag=True, help="Also write every signal's waveform.")
@click.option("--engine", type=click.Choice(["amaranth", "cxxrtl"]), help="Default: the quicker.")
@click.option("--shutter", metavar="SECONDS", help="Such as 1/1000: also draw a camera's picture.")
def sim(
    name: str,
    picture: Path | None,
    output: Path | None,
    vcd: bool,
    engine: str | None,
    shutter: str | None,
) -> None:
    """Simulate a wall, and measure its light at the pins."""
    wall, folder = load_wall(name), _output_folder(output, name, "sim")
    from .simulation.camera import parse_shutter

    seconds = None if shutter is None else parse_shutter(shutter)
    show_simulation(wall, picture, folder, engine, vcd, seconds)


@ledwall.command()
@_wall_argument
@click.option(
    "-o", "--output", type=_PATH, metavar="FILE", required=True, help="The file to write."
)
@click.option("--name", "module", default="ledwall", metavar="MODULE", help="Default: ledwall.")
def verilog(name: str, output: Path, module: str) -> None:
    """Write a wall as one self-contained Verilog file."""
    wall = load_wall(name)
    from .fpga import wall_verilog

    if not output.name or output.is_dir():
        raise LedwallError(f"{output} is a folder. Give -o a file name, such as ledwall.v.")
    with staged(output.parent) as scratch:
        (scratch / output.name).write_text(wall_verilog(wall, module), newline="\n")
    click.echo(f"Wrote {output}")


@ledwall.command()
@_wall_argument
@click.option("-o", "--output", type=_PATH, metavar="DIR", help="Default: build/fpga/WALL.")
@click.option("--flash", is_flag=True, help="Then program the board.")
def build(name: str, output: Path | None, flash: bool) -> None:
    """Build a bitstream for the wall's board."""
    wall = load_wall(name)
    from .fpga import build_bitstream, flash_bitstream

    with shown_progress() as progress:
        result = build_bitstream(wall, _output_folder(output, name, "fpga"), progress=progress)
    click.echo(
        "Timing is met: {fmax_mhz:.1f} MHz reached, {clock_mhz:g} needed. {logic_cells} logic "
        "cells, {block_rams} block RAMs, {sprams} SPRAMs.".format(**result.report)
    )
    click.echo(f"Wrote {result.bitstream}")
    if flash:
        with shown_progress() as progress:
            progress("Programming the board")
            flash_bitstream(result.bitstream)
        click.echo("The board is programmed.")


@ledwall.command()
@_wall_argument
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
def plan(name: str, as_json: bool) -> None:
    """Predict a wall's refresh, flicker, memory and current."""
    planned = plan_wall(load_wall(name))
    click.echo(json.dumps(plan_figures(planned), indent=2) if as_json else plan_text(planned))


@ledwall.command()
@_wall_argument
@click.argument("file", type=_PATH)
@click.option("--to", "port", metavar="PORT", required=True, help="Such as /dev/ttyUSB1 or COM4.")
def send(name: str, file: Path, port: str) -> None:
    """Send a picture to a board over its serial port."""
    wall = load_wall(name)
    from .host import read_picture, send_picture

    send_picture(wall, read_picture(file, wall.width, wall.height), port)
    click.echo(f"Sent {file} to {port}")


@ledwall.command()
@click.option("-o", "--output", type=_PATH, metavar="DIR", help="Default: build/compare.")
@click.option("--width", type=click.IntRange(2, 64), default=16, show_default=True)
@click.option("--height", type=click.IntRange(2, 32), default=8, show_default=True, help="Even.")
@click.option("--depth", type=click.IntRange(2, 8), default=8, show_default=True)
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
def compare(output: Path | None, width: int, height: int, depth: int, as_json: bool) -> None:
    """Synthesise and simulate every system, and set them side by side."""
    if height % 2:
        raise LedwallError(f"--height is {height}, but a HUB75 panel's is even. Use {height + 1}.")
    from .comparison import compare_systems

    folder = output or Path("build", "compare")
    with shown_progress() as progress:
        result = compare_systems(folder, width, height, depth, progress)
    click.echo(result.json() if as_json else f"{result.text()}\n\nThe diagrams are in {folder}")


def main(arguments: list[str] | None = None) -> int:
    return run(ledwall, "ledwall", arguments)


def run(command: click.Command, name: str, arguments: list[str] | None = None) -> int:
    """Run a command, and turn a user's mistake into a line on standard error."""
    try:
        return int(command.main(arguments, name, standalone_mode=False) or 0)
    except click.exceptions.NoArgsIsHelpError as error:
        click.echo(error.format_message())
        return 0
    except click.UsageError as error:
        path = error.ctx.command_path if error.ctx else name
        message, status = f"{error.format_message()} See '{path} --help'.", 2
    except click.Abort:
        message, status = "stopped.", 130
    except LedwallError as error:
        message, status = str(error), 1
    except OSError as error:
        message, status = f"{error}. Check the path, and that its disk has room.", 1
    print(f"ledwall: {message}", file=sys.stderr)
    return status
