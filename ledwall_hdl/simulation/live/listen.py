"""Joins a socket, a simulated card, the live page and the pictures on disk.

Four things run side by side: datagrams come in, the gateware runs, the last refresh's light is
integrated, and the slow preview is drawn.
"""

import io
import socket
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import ExitStack, suppress
from pathlib import Path

import numpy as np
from PIL import Image

from ...errors import LedwallError
from ...light.curves import Floats, light_to_srgb
from ...outputs import staged
from ...progress import Progress
from ...wall import Plan
from ...wall.network import PROTOCOL_TITLES, Network, protocol_of
from ..engines.cxxrtl_engine import CompiledRun
from ..preview import UNLIT, covered, draw_wall
from ..sources.ethernet import network_harness
from .card import LightMeter, LiveCard, Refresh
from .inbox import Inbox
from .page import LOOPBACK, served
from .status import Status

SETTLED_SECONDS = 0.2  # without a frame, after which the preview is drawn
PREVIEW_SECONDS = 3  # between previews, while frames keep coming


def _bound(port: int) -> socket.socket:
    listener = socket.socket(type=socket.SOCK_DGRAM)
    listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, 1 << 22)
    try:
        listener.bind((LOOPBACK, port))
    except OSError as error:
        listener.close()
        raise LedwallError(
            f"cannot listen on {LOOPBACK}:{port}: {error.strerror}. Give --listen another port."
        ) from None
    return listener


def _receive(listener: socket.socket, inbox: Inbox, status: Status) -> None:
    with suppress(OSError):  # it was closed
        while True:
            datagram, source = listener.recvfrom(1 << 16)
            block = status.hear(datagram)
            if block and block.query:
                inbox.ask((datagram, source))
            else:
                inbox.put(datagram, push=bool(block and block.push))


def _listeners(stack: ExitStack, network: Network, port: int | None) -> dict[str, socket.socket]:
    """For each protocol. They share the `port`, or if there is none, each has its own."""
    shared = None if port is None else stack.enter_context(_bound(port))
    return {name: shared or stack.enter_context(_bound(own)) for name, own in network.ports.items()}


def _addresses(listeners: dict[str, socket.socket], word: str) -> str:
    """Such as "DDP on 127.0.0.1:4048", for the word "on"."""
    titles: dict[int, list[str]] = {}
    for name, listener in listeners.items():
        titles.setdefault(listener.getsockname()[1], []).append(PROTOCOL_TITLES[name])
    return ", ".join(f"{' or '.join(x)} {word} {LOOPBACK}:{port}" for port, x in titles.items())


class _Pictures:
    """The light of the latest refresh: on the page, and in `folder`."""

    def __init__(self, plan: Plan, status: Status, folder: Path) -> None:
        self._plan, self._status, self._folder = plan, status, folder
        self._meter, self._covered = LightMeter(plan), covered(plan.wall)
        self._levels: Floats = np.zeros(0)

    def measure(self, refresh: Refresh) -> None:
        self._levels = levels = self._meter.levels(refresh)
        seen = light_to_srgb(levels / self._plan.full_level + UNLIT)
        image, png = Image.fromarray(seen), io.BytesIO()
        image.putalpha(Image.fromarray(self._covered))
        image.save(png, "PNG", compress_level=1)
        self._status.show(png.getvalue(), fresh=refresh.fresh)
        self._save("measured.png", Image.fromarray(self._plan.wall.codes(levels)))

    def preview(self) -> None:
        self._save("preview.png", draw_wall(self._plan, self._levels))

    def _save(self, name: str, image: Image.Image) -> None:
        with staged(self._folder) as scratch:
            image.save(scratch / name, compress_level=1)


def listen(
    plan: Plan, port: int | None, folder: Path, progress: Progress, say: Callable[[str], None]
) -> None:
    """Runs until interrupted. `say` gets lines for the user, the first when the wall is ready."""
    with ExitStack() as stack:
        assert plan.wall.network is not None
        listeners, inbox = _listeners(stack, plan.wall.network, port), Inbox()
        status = Status(plan.wall, _addresses(listeners, "to"))
        for listener in set(listeners.values()):
            threading.Thread(target=_receive, args=(listener, inbox, status), daemon=True).start()
        with staged(folder):  # refuses a bad folder before the long compilation
            pass
        run = stack.enter_context(
            CompiledRun(network_harness(plan, mostly_idle=True), progress=progress)
        )
        card, pictures = LiveCard(plan, run), _Pictures(plan, status, folder)
        pictures.measure(card.refresh([]))
        pictures.preview()
        page = stack.enter_context(served(status, next(iter(listeners.values())).getsockname()[1]))
        say(
            f"Listening for {_addresses(listeners, 'on')}, for "
            f"{plan.wall.width}x{plan.wall.height} pixels. Watch the wall at {page} or in "
            f"{folder / 'preview.png'}; Ctrl-C stops."
        )
        pool = stack.enter_context(ThreadPoolExecutor(2))
        _keep_current(card, inbox, listeners, status, pictures, pool, say)


def _keep_current(
    card: LiveCard,
    inbox: Inbox,
    listeners: dict[str, socket.socket],
    status: Status,
    pictures: _Pictures,
    pool: ThreadPoolExecutor,
    say: Callable[[str], None],
) -> None:
    def preview(pushes: int) -> None:
        pictures.preview()
        say("Updated the preview" + f" after {pushes:,} push{'es' * (pushes > 1)}" * bool(pushes))

    measuring: Future[None] = pool.submit(lambda: None)
    drawing, stale_since = measuring, None
    told: set[str] = set()
    while True:
        for _ in range(len(inbox.queries)):
            for reply, asker in card.answer(inbox.queries.popleft()):
                with suppress(OSError):  # the asker has gone
                    listeners[protocol_of(reply)].sendto(reply, asker)
        pushes = status.pushes
        datagrams = inbox.take(0 if card.owed else SETTLED_SECONDS)
        busy = bool(datagrams or card.owed)
        refresh = card.refresh(datagrams) if busy else None
        measuring.result()
        if refresh:
            measuring = pool.submit(pictures.measure, refresh)
            stale_since = stale_since or time.monotonic()
        if stale_since and (not busy or time.monotonic() - stale_since > PREVIEW_SECONDS):
            drawing.result()
            drawing, stale_since = pool.submit(preview, pushes), None
        for reason in status.reasons().keys() - told:
            say(reason)
            told.add(reason)
