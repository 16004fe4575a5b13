"""`ledwall send`."""

import re
import sys
from collections.abc import Iterator
from functools import partial
from itertools import chain
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..errors import LedwallError
from ..terminal import shown_status
from ..wall import Wall, load_wall
from ..wall.agreement import WITHOUT_BRIGHTNESS
from .common import PATH, fit_option, wall_argument

if TYPE_CHECKING:
    from ..host.fitting import Fitting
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
    fitting: "Fitting", file: Path, loop: bool, size: tuple[int, int] | None, fps: float | None
) -> Iterator["Frame"]:
    from ..host.frames import looped
    from ..host.pictures import read_frames
    from ..host.raw import raw_frames
    from ..host.read_ahead import read_ahead

    if str(file) == "-":
        if loop:
            raise click.UsageError("--loop is for a file; standard input cannot be read again.")
        if sys.stdin.isatty():
            raise LedwallError(
                "standard input is a terminal. Pipe raw RGB frames in, or name a file."
            )
        return raw_frames(sys.stdin.fileno(), size or (fitting.width, fitting.height), fitting, fps)
    if size or fps:
        raise click.UsageError("--size and --fps are for raw frames, with - as the FILE.")
    read = partial(read_frames, file, fitting)
    frames = read_ahead(looped(read) if loop else read())
    click.get_current_context().call_on_close(frames.close)
    return chain([next(frames)], frames)  # so that a bad file is reported before the port opens


def _sender(
    wall: Wall, target: str | None, grid: tuple[int, int], *, dims: bool
) -> tuple[str, Any]:
    """The target, with its default, and a sender for it that is not yet open."""
    from ..host.cards import CardSender, is_host
    from ..host.ports import find_port
    from ..host.send import SerialSender

    target = target or ",".join(str(x.interface.ip) for x in wall.networks) or find_port()
    hosts = [host.strip() for host in target.split(",")]
    if wall.card and (len(hosts) != len(wall.card) or grid != (1, 1)):
        raise LedwallError(
            f"the wall file has {len(wall.card)} of [[card]], and says where each hangs. Leave "
            "--grid out, and give --to a host for each, or none."
        )
    if not wall.card and len(hosts) != grid[0] * grid[1]:
        raise LedwallError(
            f"--to names {len(hosts)}, and --grid has room for {grid[0] * grid[1]}. Give --grid "
            "as columns x rows, such as 2x1, and a host for each card, in rows from the top left."
        )
    if not wall.network and (not is_host(target) or Path(target).exists()):
        return target, SerialSender(wall, target)
    if dims:
        raise LedwallError(
            "DDP has no brightness. Leave --brightness out, and set it in the wall file."
        )
    return target, CardSender(wall, hosts, grid[0])


def _rate(player: "Player") -> str:
    return f"{player.shown:,} frames at {player.hz:.1f} frames/s, {player.dropped:,} dropped"


@click.command()
@wall_argument
@click.argument("file", type=PATH, required=False)
@click.option(
    "--to",
    "target",
    metavar="PORT_OR_HOST",
    help="Such as /dev/ttyUSB1 or 192.168.1.50; for a grid, hosts with commas between. "
    "Default: the wall's addresses, or the only port.",
)
@click.option(
    "--grid", metavar="CxR", callback=_size, help="Columns and rows of cards, each a WALL."
)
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
    target: str | None,
    grid: tuple[int, int] | None,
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
    if brightness is not None and not wall.has_brightness:
        raise LedwallError(f"--brightness has no meaning for {WITHOUT_BRIGHTNESS}. Leave it out.")
    if wall.modules:
        raise LedwallError(
            "a modular screen takes video at its adapter, and nothing can be sent to it."
        )
    from ..host.fitting import Fitting
    from ..host.player import Player

    columns, rows = grid or (1, 1)
    if max(columns * wall.width, rows * wall.height) > MAX_RAW_SIDE:
        raise LedwallError(f"the grid is over {MAX_RAW_SIDE} pixels a side. Use fewer cards.")
    frames = (
        _frames(Fitting(columns * wall.width, rows * wall.height, fit), file, loop, size, fps)
        if file
        else ()
    )
    target, unopened = _sender(wall, target, (columns, rows), dims=brightness is not None)
    with unopened as sender:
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
    click.echo(f"Sent {what} to {target}" + f": {_rate(player)}" * (player.shown > 1))
