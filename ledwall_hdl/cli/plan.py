"""`ledwall plan`."""

import json
from pathlib import Path

import click

from ..errors import LedwallError
from ..outputs import staged
from ..wall import Plan, load_wall, plan_wall
from ..wall.drawing.banding_bars import banding_bars
from ..wall.drawing.text import wall_drawing
from ..wall.plan import workable_screen
from ..wall.plan.board.fit import with_memory
from ..wall.plan.board.wiring import board_wiring
from ..wall.plan.figures import plan_figures, plan_text
from .common import PATH, echo_warnings, require_not_input, wall_argument


def _require_png(flag: str, output: Path) -> None:
    if output.suffix.lower() != ".png":
        raise LedwallError(
            f"the drawing is a PNG, and {flag} is {output}. Give one such as wall.png."
        )


def _draw(name: str, plan: Plan, output: Path | None, banding: Path | None) -> None:
    if output and not plan.wall.panel:
        raise LedwallError("a [matrix] has no panels or cables to draw. Leave -o out.")
    if output and banding and output.resolve() == banding.resolve():
        raise LedwallError("-o and --banding name the same file. Give each its own.")
    for flag, path in (("-o", output), ("--banding", banding)):
        if path:
            require_not_input(path, name, plan.wall)
            _require_png(flag, path)
    if output:
        from ..wall.drawing.picture import wall_picture

        with staged(output.parent) as scratch:
            wall_picture(plan.wall).save(scratch / output.name)
    if banding:
        from ..wall.drawing.banding_picture import banding_picture

        with staged(banding.parent) as scratch:
            banding_picture(plan).save(scratch / banding.name)


def _echo_pins(plan: Plan) -> None:
    used = {key: pins for key, pins in board_wiring(plan).items() if pins and key != "idle"}
    for number, (key, pins) in enumerate(used.items()):
        click.echo(f"{'Pins' * (number == 0):<13}{key:<11}{' '.join(pins)}")


@click.command()
@wall_argument
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
@click.option(
    "-o", "--output", type=PATH, metavar="FILE.png", help="Also draw the panels and cables there."
)
@click.option(
    "--banding", type=PATH, metavar="FILE.png", help="Also draw banding against the shutter there."
)
def plan(name: str, as_json: bool, output: Path | None, banding: Path | None) -> None:
    """Draw a wall, check it against its board and chips, and predict its light and current."""
    planned = with_memory(plan_wall(load_wall(name)))
    figures = plan_figures(planned)
    _draw(name, planned, output, banding)
    if as_json:
        click.echo(json.dumps(figures, indent=2))
    else:
        click.echo(plan_text(planned))
        if (fits := figures["fits_board"]) is not None:
            verdict = "fits" if fits else "does not fit"
            click.echo(f"{'Board':<13}the wall {verdict} the {planned.wall.board.kind.title}")
            if fits and (planned.wall.matrix or planned.wall.pins.given):
                _echo_pins(planned)
        echo_warnings(figures["warnings"])
        click.echo(f"\n{banding_bars(planned)}")
        click.echo(f"Wrote {banding}" if banding else "For all shutters, add --banding plot.png.")
        if planned.wall.panel:
            click.echo(f"\n{wall_drawing(planned.wall)}")
            click.echo(f"Wrote {output}" if output else "For this as a picture, add -o wall.png.")
    if planned.screen:
        workable_screen(planned)
