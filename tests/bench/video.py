"""`ledwall send` of 10 s of H.264 at 30 frames a second, to a wall of 64x32 on loopback."""

import re
import socket
import subprocess
import sys
import tempfile
from pathlib import Path

import av
import numpy as np
from PIL import Image

from ledwall_hdl.tables import text_table
from tests.support.helpers import photograph, wall_text

HZ, FRAMES = 30, 300
HLG = {"pix_fmt": "yuv420p10le", "colorspace": 9, "color_primaries": 9, "color_trc": 18}
# The bit rates are about those of a phone.
FILMS = {
    "1080p": (1920, 1080, 15e6, {}),
    "1080p, HLG at 10 bits": (1920, 1080, 15e6, HLG),
    "4K": (3840, 2160, 45e6, {}),
}


def save_film(path, width, height, bit_rate, tags):
    """A pan across a photograph with grain."""
    with Image.open(photograph()) as photo:
        scene = np.asarray(photo.resize((width + 2 * FRAMES, height)))
    scene = scene // 8 * 7 + np.random.default_rng(0).integers(0, 24, scene.shape, np.uint8)
    with av.open(str(path), "w") as container:
        stream = container.add_stream("libx264", HZ, {"preset": "superfast"})
        stream.width, stream.height, stream.bit_rate = width, height, int(bit_rate)
        for name, value in tags.items():
            setattr(stream.codec_context, name, value)
        for left in range(0, 2 * FRAMES, 2):
            picture = np.ascontiguousarray(scene[:, left : left + width])
            container.mux(stream.encode(av.VideoFrame.from_ndarray(picture, format="rgb24")))
        container.mux(stream.encode())


def measure():
    rows = []
    with tempfile.TemporaryDirectory() as folder, socket.socket(type=socket.SOCK_DGRAM) as card:
        card.bind(("127.0.0.1", 0))
        Path(folder, "wall.toml").write_text(wall_text(panel={"width": 64, "height": 32}))
        command = [sys.executable, "-m", "ledwall_hdl", "send", "wall.toml", "film.mp4", "--to"]
        for name, film in FILMS.items():
            save_film(Path(folder, "film.mp4"), *film)
            target = f"127.0.0.1:{card.getsockname()[1]}"
            done = subprocess.run([*command, target], cwd=folder, capture_output=True, text=True)
            sent, rate, dropped = re.search(
                r"(\d+) frames at (\S+) .*?(\d+) dr", done.stdout
            ).groups()
            rows.append([name, sent, dropped, rate])
    return text_table(["", "Sent", "Dropped", "Frames a second"], rows)
