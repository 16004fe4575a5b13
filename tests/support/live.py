"""`ledwall sim --listen` beside a test, and a headless Chromium that looks at its page."""

import json
import os
import re
import socket
import subprocess
import tempfile
import time
from contextlib import contextmanager
from types import SimpleNamespace

import numpy as np
from PIL import Image

from tests.support.commands import running
from tests.support.tools import CHROMIUM

# The picture on the page, as the browser has decoded it.
PAGE_PIXELS = """(() => {
    const image = document.getElementById("picture"), canvas = document.createElement("canvas");
    [canvas.width, canvas.height] = [image.naturalWidth || 1, image.naturalHeight || 1];
    const paper = canvas.getContext("2d");
    paper.drawImage(image, 0, 0);
    return [...paper.getImageData(0, 0, COLUMNS, ROWS).data];
})()"""


@contextmanager
def listening(folder, text):
    (folder / "wall.toml").write_text(text)
    command = "sim", "wall.toml", "-o", ".", "--listen", "0"
    options = {"cwd": folder, "stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "text": True}
    with running(*command, **options) as process, socket.socket(type=socket.SOCK_DGRAM) as sender:
        line = process.stdout.readline()
        port = int(re.search(r"127\.0\.0\.1:(\d+)", line)[1])

        def send(*datagrams):
            for datagram in datagrams:
                sender.sendto(datagram, ("127.0.0.1", port))

        def measured():
            with Image.open(folder / "measured.png") as image:
                return np.asarray(image)

        page = re.search(r"http://\S+", line)[0]
        yield SimpleNamespace(
            process=process, socket=sender, port=port, page=page, send=send, measured=measured
        )


def eventually(condition, seconds=60):
    deadline = time.monotonic() + seconds
    while not (result := condition()):
        assert time.monotonic() < deadline, "it never came true"
        time.sleep(0.02)
    return result


class Browser:
    """One tab, driven by the DevTools protocol over a pipe. `events` are all that it has sent."""

    def __init__(self, commands, replies):
        self._commands, self._replies, self._unread = commands, replies, b""
        self._session, self._number, self.events = {}, 0, []
        tab = self.call("Target.createTarget", url="about:blank")["targetId"]
        self._session = self.call("Target.attachToTarget", targetId=tab, flatten=True)
        self.call("Network.enable")
        self.call("Log.enable")

    def call(self, method, **params):
        self._number += 1
        message = {"id": self._number, "method": method, "params": params, **self._session}
        os.write(self._commands, json.dumps(message).encode() + b"\0")
        while True:
            while b"\0" not in self._unread:
                more = os.read(self._replies, 1 << 16)
                assert more, "Chromium has ended"
                self._unread += more
            text, self._unread = self._unread.split(b"\0", 1)
            if (reply := json.loads(text)).get("id") == self._number:
                return reply["result"]
            self.events.append(reply)

    def evaluate(self, script):
        found = self.call("Runtime.evaluate", expression=script, returnByValue=True)
        return found["result"].get("value")

    def pixels(self, columns, rows):
        """The top left of the wall's picture, as [y, x, RGBA]."""
        found = self.evaluate(PAGE_PIXELS.replace("COLUMNS, ROWS", f"{columns}, {rows}"))
        return np.reshape(found or [0] * (4 * columns * rows), (rows, columns, 4))


@contextmanager
def browser(address):
    flags = "--headless --disable-gpu --disable-quic --no-first-run --remote-debugging-pipe"
    flags += " --disable-background-networking --disable-component-update --disable-sync"
    flags += " --no-sandbox" * (os.geteuid() == 0)  # its sandbox refuses to run as root
    (its_in, commands), (replies, its_out) = os.pipe(), os.pipe()
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        # It takes commands on descriptor 3, and answers on 4.
        command = ["sh", "-c", 'exec "$@" 3<&0 4>&1 </dev/null >/dev/null', "sh", CHROMIUM]
        command += [*flags.split(), f"--user-data-dir={profile}"]
        process = subprocess.Popen(command, stdin=its_in, stdout=its_out, stderr=subprocess.DEVNULL)
        os.close(its_in)
        os.close(its_out)
        try:
            tab = Browser(commands, replies)
            tab.call("Page.navigate", url=address)
            yield tab
        finally:
            process.terminate()
            process.wait()
            os.close(commands)
            os.close(replies)
