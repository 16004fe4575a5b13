"""`ledwall replay`."""

from pathlib import Path

import click

from ..errors import LedwallError
from ..outputs import staged
from ..wall.panels.self_pwm.chips import SELF_PWM_CHIPS, find_self_pwm, why_left_out
from ..wall.table import quoted
from .common import PATH, output_folder

WRITTEN = "picture.png", "preview.png", "wall.toml", "words.csv"


def _driver(printed: str) -> str:
    if chip := find_self_pwm(printed):
        return chip.kind
    why = why_left_out(printed)
    raise LedwallError(
        f"--driver {quoted(printed)} has no model{f': {why}' if why else ''}. Leave it out, or "
        f"give one of {', '.join(SELF_PWM_CHIPS)}."
    )


@click.command()
@click.argument("file", type=PATH)
@click.option("--driver", metavar="NAME", help="The name on the chips. Default: a guess.")
@click.option(
    "--pins",
    metavar='"NAMES"',
    help='The channels in their order, such as "R1 - LAT ~CLK": - skips one, and ~ inverts one. '
    "Default: their names in the file.",
)
@click.option(
    "--sample-mhz",
    type=click.FloatRange(0.001, 100_000),
    metavar="MHZ",
    help="The rate of sampling, for a file that does not say.",
)
@click.option(
    "--chips",
    type=click.IntRange(1, 1024),
    metavar="N",
    help="The chips on each data pin. Default: as many as get each register word.",
)
@click.option("-o", "--output", type=PATH, metavar="DIR", help="Default: build/replay/FILE.")
def replay(
    file: Path,
    driver: str | None,
    pins: str | None,
    sample_mhz: float | None,
    chips: int | None,
    output: Path | None,
) -> None:
    """Read a logic analyser's recording of a card that drives self-PWM chips."""
    from ..simulation.replay import decoding, files, formats, report, wires

    kind = None if driver is None else _driver(driver)
    folder = output_folder(output, file.name.removesuffix(".gz"), "replay")
    if file.resolve() in [(folder / name).resolve() for name in WRITTEN]:
        raise LedwallError(f"{file} would be overwritten. Give -o another folder.")
    with staged(folder) as scratch:
        recording = formats.read_recording(file)
        sample_ns = 1000 / sample_mhz if sample_mhz else recording.sample_ns
        trace, recorded = wires.connector_trace(recording, pins)
        found = decoding.replay(trace, sample_ns, kind, chips)
        told = report.Report(found, trace, sample_ns).lines(recorded, guessed=kind is None)
        lines = [f"{heading:<13}{line}" for heading, line in told]
        files.save(found, recorded, scratch)
    paths = (f"  {folder / name}" for name in WRITTEN)
    click.echo("\n".join([*lines, "", files.wall_file(found, recorded), *paths]))
