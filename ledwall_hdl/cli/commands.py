"""The command group, and the commands that need no file of their own."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import LedwallError
from ..outputs import staged
from ..terminal import shown_progress
from ..wall import Wall, load_wall, plan_wall
from ..wall.edid import edid_block
from ..wall.plan import workable_screen
from .common import (
    PATH,
    echo_warnings,
    fit_option,
    in_role,
    output_folder,
    read_film,
    require_not_input,
    role_option,
    wall_argument,
)
from .new import new
from .plan import plan
from .replay import replay
from .send import send
from .sim import sim
from .verilog import verilog

if TYPE_CHECKING:
    from ..fpga import Build


@click.group(
    commands=[new, plan, sim, verilog, send, replay],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(package_name="ledwall-hdl")
def ledwall() -> None:
    """Gateware for LED walls. WALL is a wall file, or a ready one, such as icebreaker."""


def _echo_build(result: "Build", folder: Path) -> None:
    from ..fpga.vendor_project import SCRIPT

    report = result.report
    if tools := report.get("toolchain"):
        click.echo(f"Wrote a project for {tools} to {folder}. Such projects are untried.")
        if result.bitstream is None:
            click.echo(f"There is no bitstream yet. With {tools} on PATH, run {SCRIPT} there.")
            return
        click.echo(f"See whether timing is met in {tools}'s own reports there.")
    else:
        click.echo(
            "Timing is met: {fmax_mhz:.1f} MHz reached, {clock_mhz:g} needed. {logic_cells} logic "
            "cells, {block_rams} block RAMs".format(**report)
            + (f", {report['sprams']} SPRAMs." if "sprams" in report else ".")
        )
    film = f", with {report['film_bytes']:,} bytes to play" if "film_bytes" in report else ""
    for number, card in enumerate(report.get("bitstreams", [])):
        click.echo(f"Wrote {folder / card}, for {report['plan']['cards'][number]['address']}")
    if "bitstreams" not in report:
        click.echo(f"Wrote {result.bitstream}{film}")


def _check_card(wall: Wall, card: int | None, *, flash: bool) -> None:
    cards = len(wall.card or ())
    if card and not (flash and cards):
        raise click.UsageError("--card goes with --flash, and a wall file that has [[card]].")
    lacking = not card and wall.board.pattern != "probe"  # which is the same for all cards
    if flash and cards and (lacking or (card or 0) > cards):
        raise LedwallError(
            f"each of the wall's cards has its own bitstream. Say which one is on the programmer, "
            f"with --card and a number from 1 to {cards}."
        )


@ledwall.command()
@wall_argument
@click.option("-o", "--output", type=PATH, metavar="DIR", help="Default: build/fpga/WALL.")
@click.option("--flash", is_flag=True, help="Then program the board.")
@click.option(
    "--card", type=click.IntRange(min=1), metavar="N", help="Which [[card]] is there to be flashed."
)
@click.option("--no-backup", is_flag=True, help="Do not save a card's own firmware first.")
@click.option(
    "--play", type=PATH, metavar="FILE", help="A picture or animation to show from power-up."
)
@fit_option
@role_option
def build(
    name: str,
    output: Path | None,
    flash: bool,
    card: int | None,
    no_backup: bool,
    play: Path | None,
    fit: str,
    role: str | None,
) -> None:
    """Build a bitstream for the wall's board."""
    wall = in_role(load_wall(name), role)
    folder = output_folder(output, name, "fpga") / (role if role and not output else "")
    _check_card(wall, card, flash=flash)
    from ..fpga import build_bitstream, flash_bitstream
    from ..fpga.flash import factory_firmware

    with shown_progress() as progress:
        film = None if play is None else read_film(play, wall, fit)
        result = build_bitstream(wall, folder, film=film, progress=progress)
    echo_warnings(result.report["plan"]["warnings"])
    _echo_build(result, folder)
    if flash:
        if result.bitstream is None:
            raise LedwallError("there is no bitstream, so the board was not programmed.")
        of_cards = result.report.get("bitstreams")
        with shown_progress() as progress:
            flash_bitstream(
                folder / of_cards[card - 1] if of_cards and card else result.bitstream,
                wall.board.name,
                wall.board.cable,
                offset=wall.board.flash_offset,
                backup=not no_backup,
                progress=progress,
            )
        click.echo("The board is programmed.")
        if (saved := factory_firmware(wall.board.name)).exists():
            click.echo(f"The firmware that such a card came with is kept in {saved}")


@ledwall.command()
@wall_argument
@click.option("-o", "--output", type=PATH, metavar="FILE", required=True, help="Such as edid.bin.")
def edid(name: str, output: Path) -> None:
    """Write the EDID that makes a computer send a modular screen's video mode."""
    wall = load_wall(name)
    if not wall.modules:
        raise LedwallError("an EDID is for a screen, and the wall file has no [modules].")
    require_not_input(output, name, wall)
    mode = workable_screen(plan_wall(wall)).mode
    with staged(output.parent) as scratch:
        (scratch / output.name).write_bytes(edid_block(mode))
    click.echo(f"Wrote {output}, for {mode.width}x{mode.height} at {mode.hz:.0f} Hz")


@ledwall.command()
@click.option("-o", "--output", type=PATH, metavar="DIR", help="Default: build/compare.")
@click.option("--width", type=click.IntRange(2, 64), default=16, show_default=True)
@click.option("--height", type=click.IntRange(2, 32), default=8, show_default=True, help="Even.")
@click.option("--depth", type=click.IntRange(2, 8), default=8, show_default=True)
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
def compare(output: Path | None, width: int, height: int, depth: int, as_json: bool) -> None:
    """Synthesise and simulate every system, and set them side by side."""
    if height % 2:
        raise LedwallError(f"--height is {height}, but a HUB75 panel's is even. Use {height + 1}.")
    from ..comparison import compare_systems

    folder = output or Path("build", "compare")
    with shown_progress() as progress:
        result = compare_systems(folder, width, height, depth, progress)
    click.echo(result.json() if as_json else f"{result.text()}\n\nThe diagrams are in {folder}")
