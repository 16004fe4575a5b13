"""`ledwall plan`."""

import json
from pathlib import Path

import click

from ..errors import LedwallError
from ..outputs import staged
from ..wall import Wall, load_wall, plan_wall
from ..wall.drawing.text import wall_drawing
from ..wall.plan import workable_screen
from ..wall.plan.figures import plan_figures, plan_text
from .common import PATH, echo_warnings, require_not_input, wall_argument


def _draw(wall: Wall, output: Path) -> None:
    if not wall.panel:
        raise LedwallError("a [matrix] has no panels or cables to draw. Leave -o out.")
    if output.suffix.lower() != ".png":
        raise LedwallError(f"the drawing is a PNG, and -o is {output}. Give one such as wall.png.")
    from ..wall.drawing.picture import wall_picture

    with staged(output.parent) as scratch:
        wall_picture(wall).save(scratch / output.name)


@click.command()
@wall_argument
@click.option("--json", "as_json", is_flag=True, help="Print the figures as JSON.")
@click.option(
    "-o", "--output", type=PATH, metavar="FILE.png", help="Also draw the panels and cables there."
)
def plan(name: str, as_json: bool, output: Path | None) -> None:
    """Draw a wall, check it against its board and chips, and predict its light and current."""
    planned = plan_wall(load_wall(name))
    figures = plan_figures(planned)
    if output:
        require_not_input(output, name, planned.wall)
        _draw(planned.wall, output)
    if as_json:
        click.echo(json.dumps(figures, indent=2))
    else:
        click.echo(plan_text(planned))
        if (fits := figures["fits_board"]) is not None:
            verdict = "fits" if fits else "does not fit"
            click.echo(f"{'Board':<13}the wall {verdict} the {planned.wall.board.kind.title}")
        echo_warnings(figures["warnings"])
        if planned.wall.panel:
            click.echo(f"\n{wall_drawing(planned.wall)}")
            click.echo(f"Wrote {output}" if output else "For this as a picture, add -o wall.png.")
    if planned.screen:
        workable_screen(planned)
