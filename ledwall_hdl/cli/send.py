"""`ledwall send`."""

import re
import sys
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..errors import LedwallError
from ..terminal import shown_status
from ..wall import Wall, load_wall
from .common import PATH, fit_option, wall_argument

if TYPE_CHECKING:
    from ..host.frames import Frame
    from ..host.player import Player

MAX_RAW_SIDE = 8192


def _size(_: click.Context, __: click.Parameter, text: str | None) -> tuple[int, int] | None:
    if text is None:
        return None
    found = re.fullmatch(r"([1-9][0-9]{0,8})x([1-9][0-9]{0,8})", text.strip().lower())
    if not found or max(int(found[1]), int(found[2])) > MAX_RAW_SIDE:
        raise click.BadParameter(
            f"{text!r} is not a size such as 640x360, up to {MAX_RAW_SIDE} a side."
        )
    return int(found[1]), int(found[2])


def _frames(
    wall: Wall, file: Path, fit: str, loop: bool, size: tuple[int, int] | None, fps: float | None
) -> Iterator["Frame"]:
    from ..host.fitting import Fitting
    from ..host.frames import looped
    from ..host.pictures import read_frames
    from ..host.raw import raw_frames

    fitting = Fitting(wall.width, wall.height, fit)
    if str(file) == "-":
        if loop:
            raise click.UsageError("--loop is for a file; standard input cannot be read again.")
        if sys.stdin.isatty():
            raise LedwallError(
                "standard input is a terminal. Pipe raw RGB frames in, or name a file."
            )
        return raw_frames(sys.stdin.fileno(), size or (wall.width, wall.height), fitting, fps)
    if size or fps:
        raise click.UsageError("--size and --fps are for raw frames, with - as the FILE.")
    read = partial(read_frames, file, fitting)
    frames = looped(read) if loop else read()
    return chain([next(frames)], frames)  # so that a bad file is reported before the port opens


def _rate(player: "Player") -> str:
    return f"{player.shown:,} frames at {player.hz:.1f} frames/s, {player.dropped:,} dropped"


@click.command()
@wall_argument
@click.argument("file", type=PATH, required=False)
@click.option("--to", "port", metavar="PORT", help="Such as /dev/ttyUSB1. Default: the only one.")
@fit_option
@click.option("--loop", is_flag=True, help="Play until Ctrl-C.")
@click.option(
    "--brightness", type=click.IntRange(0, 255), help="Set it first; FILE is then optional."
)
@click.option("--size", metavar="WxH", callback=_size, help="Of raw frames. Default: the wall's.")
@click.option(
    "--fps", type=click.FloatRange(0.01, 1000), help="Of raw frames. Default: as they come."
)
def send(
    name: str,
    file: Path | None,
    port: str | None,
    fit: str,
    loop: bool,
    brightness: int | None,
    size: tuple[int, int] | None,
    fps: float | None,
) -> None:
    """Play a picture, animation or video on a board. A FILE of - is raw RGB on standard input."""
    if file is None and brightness is None:
        raise click.UsageError("Missing argument 'FILE'.")
    if fps != fps:
        raise click.BadParameter("it is not a number.", param_hint="'--fps'")
    wall = load_wall(name)
    if brightness is not None and wall.matrix:
        raise LedwallError("a [matrix] has no brightness. Leave --brightness out.")
    from ..host.player import Player
    from ..host.ports import find_port
    from ..host.send import SerialSender

    frames = _frames(wall, file, fit, loop, size, fps) if file else ()
    port = port or find_port()
    with SerialSender(wall, port) as sender:
        if brightness is not None:
            sender.set_brightness(brightness)
        player = Player(sender.show, sender.frame_seconds)
        try:
            with shown_status() as status:
                player.report = lambda _: status(_rate(player))
                player.play(frames)
        except KeyboardInterrupt:
            click.echo(f"Sent {_rate(player)}")
            raise
    what = (
        f"brightness {brightness}"
        if file is None
        else "standard input"
        if str(file) == "-"
        else file
    )
    click.echo(f"Sent {what} to {port}" + f": {_rate(player)}" * (player.shown > 1))
