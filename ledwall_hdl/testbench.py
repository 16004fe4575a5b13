"""The command line of the scripts in sim/."""

import sys
from pathlib import Path
from typing import NoReturn

import click

from .cli.common import run
from .cli.sim import show_simulation
from .wall import parse_wall

__all__ = ["run_testbench"]


def run_testbench(wall_file: str, *, large: bool = False, waves: bool = False) -> NoReturn:
    """Simulate the wall that this text describes, on Amaranth's simulator, with waveforms.

    The script's argument, if it has one, is the picture; of a film, the first frame is shown.
    Results go to build/sim/SCRIPT, and the exit status says whether the light was as planned.
    A `large` wall is run as `ledwall sim` would run it: compiled if it can be, and without
    waveforms unless `waves` asks for them.
    """
    script = Path(sys.argv[0])

    @click.command()
    @click.argument("picture", required=False, type=click.Path(path_type=Path, readable=False))
    def testbench(picture: Path | None) -> None:
        """Show PICTURE, or the test card, on this script's wall."""
        folder = Path("build", "sim", script.stem)
        engine = None if large else "amaranth"
        show_simulation(
            parse_wall(wall_file), picture, folder, engine=engine, vcd=waves or not large
        )

    sys.exit(run(testbench, script.name))
