"""`ledwall verilog`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import LedwallError
from ..outputs import staged
from ..tables import text_table
from ..wall import load_wall
from ..wall.file import ready_walls
from .common import PATH, in_role, role_option

if TYPE_CHECKING:
    from ..fpga.export.verilog_text import Export


def _list_parts(context: click.Context, _: click.Parameter, wanted: bool) -> None:
    if wanted:
        from ..fpga.export.parts import PARAMETERS, PARTS

        rows = [
            [name, " ".join(f"{key}={PARAMETERS[key][0]}" for key in part.parameters.split())]
            for name, part in PARTS.items()
        ]
        click.echo(text_table(["Part", "Parameters and their defaults"], rows, numbers=False))
        context.exit()


def _part(part: str, parameters: tuple[str, ...], module: str | None) -> "Export":
    from ..fpga.export.parts import export_part

    try:
        return export_part(part, dict(x.partition("=")[::2] for x in parameters), module)
    except ValueError as error:
        raise LedwallError(str(error)) from None


def _wall(name: str, module: str | None, role: str | None = None) -> "Export":
    wall = in_role(load_wall(name), role)
    from ..fpga.export.wall import export_wall

    return export_wall(wall, "ledwall" if module is None else module)


def _whole_set() -> dict[str, "Export"]:
    from ..fpga.export.parts import PARTS

    walls = {name: _wall(str(path), None) for name, path in ready_walls().items()}
    return {f"{x}.v": made for x, made in (walls | {x: _part(x, (), None) for x in PARTS}).items()}


@click.command()
@click.argument("name", metavar="[WALL]", required=False)
@click.option("-o", "--output", type=PATH, metavar="FILE", required=True, help="The file to write.")
@click.option("--name", "module", metavar="MODULE", help="Prefixes every module. Default: ledwall.")
@click.option("--part", metavar="PART", help="A single cell or block, in place of a wall.")
@click.option(
    "-p", "--parameter", "parameters", multiple=True, metavar="KEY=VALUE", help="Of the part."
)
@click.option(
    "--all", "everything", is_flag=True, help="Every ready wall and part; -o is a folder."
)
@click.option("--template", is_flag=True, help="Also write an instantiation, as FILE's .vh.")
@click.option("--fusesoc", is_flag=True, help="Also write a FuseSoC core, as FILE's .core.")
@click.option(
    "--list",
    is_flag=True,
    is_eager=True,
    expose_value=False,
    callback=_list_parts,
    help="List the parts and their parameters.",
)
@role_option
def verilog(
    name: str | None,
    output: Path,
    module: str | None,
    part: str | None,
    parameters: tuple[str, ...],
    everything: bool,
    template: bool,
    fusesoc: bool,
    role: str | None,
) -> None:
    """Write a wall, cell or block as one self-contained Verilog file."""
    if (name is not None) + (part is not None) + everything != 1:
        raise click.UsageError("Give one of WALL, --part and --all.")
    if parameters and part is None:
        raise click.UsageError("-p is for a --part; a wall's settings are in its file.")
    if role and name is None:
        raise click.UsageError("--role is for a WALL.")
    if everything and module is not None:
        raise click.UsageError("--name is for one file, not for --all.")
    if not everything and (not output.name or output.is_dir()):
        raise LedwallError(f"{output} is a folder. Give -o a file name, such as ledwall.v.")
    if output.suffix.lower() in [".vh"] * template + [".core"] * fusesoc:
        raise LedwallError(f"two files would be named {output}. End -o in .v.")

    folder = output if everything else output.parent
    with staged(folder) as scratch:
        if name is not None:
            exports = {output.name: _wall(name, module, role)}
        else:
            exports = (
                _whole_set() if part is None else {output.name: _part(part, parameters, module)}
            )
        from ..fpga.export.companions import fusesoc_core, instantiation

        files = {file: made.text for file, made in exports.items()}
        for file, made in exports.items():
            if template:
                files[f"{Path(file).stem}.vh"] = instantiation(made)
            if fusesoc:
                files[f"{Path(file).stem}.core"] = fusesoc_core(made, file)
        for file, text in files.items():
            (scratch / file).write_text(text, encoding="utf-8", newline="\n")
    if everything:
        click.echo(f"Wrote {len(files)} files to {folder}")
        return
    click.echo(
        "\n".join([*(f"Wrote {folder / file}" for file in files), *exports[output.name].rates])
    )
