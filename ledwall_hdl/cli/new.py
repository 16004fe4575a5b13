"""`ledwall new`."""

import os
import shlex
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from ..errors import LedwallError
from ..wall import load_wall, parse_wall, plan_wall
from ..wall.boards import BOARDS, find_board
from ..wall.file import ready_walls
from ..wall.new.draft import Draft
from ..wall.new.label import scan_keys, size_keys
from ..wall.new.rpi_flags import draft_from_rpi
from ..wall.plan.board.fit import with_memory
from ..wall.plan.figures import FLICKER_HZ, plan_figures
from .common import PATH, echo_warnings


def _board(written: str) -> str:
    """A ready file's name stands for its board."""
    name, ready = written.strip().lower().replace("_", "-"), ready_walls()
    if name in ready and name not in BOARDS:
        return load_wall(ready[name]).board.name
    source, _, kind = written.rpartition(":")
    if source:  # the new file may lie elsewhere
        name = f"{os.path.abspath(source) if source.endswith('.py') else source}:{kind}"
    find_board(name)
    return name


def _ask(draft: Draft, question: str, default: str, keys: Callable[[str], dict[str, Any]]) -> None:
    """Until the answer gives keys that a wall file may have."""
    while True:
        try:
            panel = draft.panel | keys(click.prompt(question, default).strip())
            parse_wall(replace(draft, panel=panel).text())
        except LedwallError as error:
            click.echo(f"  {error}")
        else:
            draft.panel = panel
            return


def _interview() -> Draft:
    # The row chips are asked for last, so until then any number of rows must pass.
    draft = Draft()
    draft.panel["row_addressing"] = "abc-step"
    click.echo("Look at the back of one panel. Enter takes the answer in brackets.")
    _ask(draft, "Its size in pixels", "64x32", size_keys)
    height = draft.panel["height"]
    _ask(draft, "Its scan, such as 1/16 or 16S", f"1/{height // 2}", lambda x: scan_keys(x, height))
    _ask(draft, "The name on its many chips with 24 pins", "fm6126a", lambda x: {"driver": x})
    _ask(draft, "The name on its row chips", "binary", lambda x: {"row_addressing": x})
    return draft


def _create(file: Path, text: str) -> None:
    file.parent.mkdir(parents=True, exist_ok=True)
    made = file.open("x", encoding="utf-8", newline="\n")
    try:
        with made:
            made.write(text)
    except BaseException:
        file.unlink()
        raise


@click.command()
@click.argument("file", type=PATH)
@click.option("--board", metavar="NAME", help="Such as icebreaker, or any of amaranth-boards.")
@click.option("--rpi", metavar='"FLAGS"', help="A command line of rpi-rgb-led-matrix to convert.")
def new(file: Path, board: str | None, rpi: str | None) -> None:
    """Write a commented wall file. On a terminal, it asks what is printed on the panel."""
    if os.path.lexists(file):
        raise LedwallError(f"{file} exists, and is left as it is. Give another name.")
    board = None if board is None else _board(board)
    if rpi is not None:
        draft, notes = draft_from_rpi(rpi)
    elif sys.stdin.isatty() and sys.stdout.isatty():
        draft, notes = _interview(), []
    else:
        draft, notes = Draft(), ["The panel is a common one. Set [panel] from the label on yours."]
    text = draft.text(board)
    wall = parse_wall(text)
    figures = plan_figures(with_memory(plan_wall(wall)))
    _create(file, text)
    click.echo("\n".join([f"Wrote {file}, for {wall.width}x{wall.height} pixels.", *notes]))
    slow = (
        f"it refreshes at {figures['refresh_hz']:.0f} Hz, and may flicker. Lower [picture] depth."
    )
    flickers = figures.get("visible_refresh_hz", figures["refresh_hz"]) < FLICKER_HZ
    echo_warnings(figures["warnings"] + [slow] * flickers)
    click.echo(f"Next: ledwall plan {shlex.quote(str(file))}")
