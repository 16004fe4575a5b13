"""Serves the live page, to this computer alone."""

import base64
import html
import json
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from http import HTTPStatus
from http.server import BaseHTTPRequestHandler
from pathlib import Path
from socketserver import ThreadingTCPServer
from string import Template
from typing import Any

from .status import Status

LOOPBACK = "127.0.0.1"
WAIT_SECONDS = 0.25

_FOLDER = Path(__file__).parent
_HEADERS = {
    "Cache-Control": "no-store",
    "Content-Security-Policy": "default-src 'self'; style-src 'unsafe-inline'; "
    "img-src 'self' data:; frame-ancestors 'none'",
    "Cross-Origin-Resource-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}


def _page(status: Status) -> str:
    words = status.in_words()
    return Template((_FOLDER / "page.html").read_text(encoding="utf-8")).substitute(
        width=status.wall.width,
        height=status.wall.height,
        address=status.address,
        sender=html.escape(words["sender"]),
        reasons="".join(f"<li>{html.escape(reason)}</li>" for reason in words["reasons"]),
    )


def _news(status: Status, query: str) -> dict[str, Any]:
    """The query is the number of the picture that the page has. A newer one is waited for."""
    shown = int(query) if re.fullmatch(r"[0-9]{1,12}", query) else None
    number, png = status.picture_after(shown, WAIT_SECONDS)
    picture = png and f"data:image/png;base64,{base64.b64encode(png).decode()}"
    return {"number": number, "picture": picture, **status.in_words()}


class _Server(ThreadingTCPServer):
    daemon_threads = True
    status: Status


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True
    server: _Server

    def handle(self) -> None:
        with suppress(ConnectionError):  # the page was closed
            super().handle()

    def log_message(self, format: str, *args: object) -> None:
        """A page asks many times a second, so nothing is logged."""

    def _content(self) -> tuple[str, bytes] | None:
        status = self.server.status
        path, _, query = self.path.partition("?")
        match path:
            case "/":
                return "text/html; charset=utf-8", _page(status).encode()
            case "/page.js":
                return "text/javascript", (_FOLDER / "page.js").read_bytes()
            case "/status.json":
                return "application/json", json.dumps(_news(status, query)).encode()
            case "/wall.png":
                return "image/png", status.picture
        return None

    def do_GET(self) -> None:
        # Another site can point its own name at this address, but the browser then sends that name.
        port = self.server.server_address[1]
        own = [[f"{name}:{port}"] for name in (LOOPBACK, "localhost")]
        if [host.lower() for host in self.headers.get_all("Host", [])] not in own:
            self.send_error(HTTPStatus.FORBIDDEN, explain=f"Open http://{LOOPBACK}:{port}/")
        elif content := self._content():
            self.send_response(HTTPStatus.OK)
            kind = {"Content-Type": content[0], "Content-Length": str(len(content[1]))}
            for name, value in (kind | _HEADERS).items():
                self.send_header(name, value)
            self.end_headers()
            self.wfile.write(content[1])
        else:
            self.send_error(HTTPStatus.NOT_FOUND)


@contextmanager
def served(status: Status, port: int) -> Iterator[str]:
    """Gives the page's address: at `port` if that is free, so that an open page finds it again."""
    try:
        server = _Server((LOOPBACK, port), _Handler)
    except OSError:
        server = _Server((LOOPBACK, 0), _Handler)
    with server:
        server.status = status
        threading.Thread(target=server.serve_forever, args=(0.1,), daemon=True).start()
        try:
            yield f"http://{LOOPBACK}:{server.server_address[1]}/"
        finally:
            server.shutdown()
