"""`ledwall sim --listen` on 64x32, from a sender of 60 frames a second to the page in Chromium."""

import statistics
import tempfile
import threading
import time
from pathlib import Path

import numpy as np

from ledwall_hdl.tables import text_table
from ledwall_hdl.wall.new.draft import Draft
from tests.support.cards import packets
from tests.support.live import browser, eventually, listening

HZ, SECONDS, BITS = 60, 10, 12
WALLS = {
    "64x32, from `ledwall new`": Draft().text(),
    "The same at brightness 128": Draft(picture={"brightness": 128}).text(),
}
# The page itself notes when it gets each picture, and the number in its first pixels.
NOTE = f"""window.seen = [];
document.getElementById("picture").addEventListener("load", (event) => {{
    const paper = new OffscreenCanvas({BITS}, 1).getContext("2d");
    paper.drawImage(event.target, 0, 0);
    const reds = [...paper.getImageData(0, 0, {BITS}, 1).data].filter((_, at) => at % 4 == 0);
    seen.push([Date.now() / 1000, reds.reduce((sum, x, bit) => sum + (x > 127) * 2 ** bit, 0)]);
}})"""


def stream(wall, sent):
    """Noise, with each frame's number in its first pixels."""
    random, start = np.random.default_rng(0), time.time()
    for number in range(1, HZ * SECONDS + 1):
        picture = random.integers(0, 256, (32, 64, 3), np.uint8)
        picture[0, :BITS, 0] = 255 * (number >> np.arange(BITS) & 1)
        time.sleep(max(start + number / HZ - time.time(), 0))
        sent[number] = time.time()
        wall.send(*packets(picture, base=0))


def measure_wall(folder, text):
    with listening(folder, text):  # compiles it
        pass
    start, sent = time.perf_counter(), {}
    with listening(folder, text) as wall:
        ready = time.perf_counter() - start
        with browser(wall.page) as tab:
            eventually(lambda: tab.pixels(1, 1).any())
            tab.evaluate(NOTE)
            time.sleep(2)  # in which Chromium finishes starting
            sender = threading.Thread(target=stream, args=(wall, sent))
            sender.start()
            sender.join()
            time.sleep(1)
            seen = {n: at for at, n in reversed(tab.evaluate("seen")) if n in sent}
    delays = [at - sent[number] for number, at in seen.items()]
    figures = len(seen) / (max(seen.values()) - sent[1]), statistics.median(delays), max(delays)
    return [f"{ready:.1f}", f"{figures[0]:.1f}", *(f"{x:.2f}" for x in figures[1:])]


def measure():
    with tempfile.TemporaryDirectory() as folder:
        rows = [[name, *measure_wall(Path(folder), text)] for name, text in WALLS.items()]
    return text_table(["", "Start, s", "Frames a second", "Median delay, s", "Longest, s"], rows)
