"""`ledwall verilog`."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import LedwallError
from ..outputs import staged
from ..tables import text_table
from ..wall import load_wall
from ..wall.file import ready_walls
from .common import PATH, in_role, require_not_input, role_option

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
@click.option("-o", "--output", type=PATH, metavar="FILE", required=True, help="Or - to print it.")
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
    "--constraints", is_flag=True, help="Also write FILE's .xdc and .sdc, for its clocks."
)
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
    constraints: bool,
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
    wanted = {".vh": template, ".core": fusesoc, ".xdc": constraints, ".sdc": constraints}
    suffixes = [suffix for suffix, is_wanted in wanted.items() if is_wanted]

    def exports() -> dict[str, "Export"]:
        if name is not None:
            return {output.name: _wall(name, module, role)}
        return _whole_set() if part is None else {output.name: _part(part, parameters, module)}

    if str(output) == "-":
        if everything or suffixes:
            raise click.UsageError("-o - prints one file. For several, give -o a name.")
        click.echo(exports()[output.name].text, nl=False)
        return
    if not everything and (not output.name or output.is_dir()):
        raise LedwallError(f"{output} is a folder. Give -o a file name, such as ledwall.v.")
    if output.suffix.lower() in suffixes:
        raise LedwallError(f"two files would be named {output}. End -o in .v.")
    if name is not None:
        for path in (output, *map(output.with_suffix, suffixes)):
            require_not_input(path, name, load_wall(name))

    folder = output if everything else output.parent
    with staged(folder) as scratch:
        from ..fpga.export.companions import with_companions

        made = exports()
        files = with_companions(made, suffixes)
        for file, text in files.items():
            (scratch / file).write_text(text, encoding="utf-8", newline="\n")
    if everything:
        click.echo(f"Wrote {len(files)} files to {folder}")
        return
    click.echo("\n".join([*(f"Wrote {folder / file}" for file in files), *made[output.name].rates]))
