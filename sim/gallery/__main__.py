import sys
from pathlib import Path

import click

from ledwall_hdl.cli.common import PATH, run

from .runner import show_all


@click.command()
@click.argument("picture", required=False, type=PATH)
def gallery(picture: Path | None) -> None:
    """Show PICTURE, or the test card, on every script's wall."""
    show_all(sorted(Path(__file__).parents[1].glob("*.py")), picture)


if __name__ == "__main__":
    sys.exit(run(gallery, "make sim"))
