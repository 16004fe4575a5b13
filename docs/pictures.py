"""`make pictures`: draws the docs' simulated pictures again, from light at the pins."""

import base64
import re
import tempfile
import time
from pathlib import Path

import numpy as np
from PIL import Image

from ledwall_hdl.host import read_picture
from ledwall_hdl.simulation import simulate
from ledwall_hdl.simulation.engines.cxxrtl_engine import run_cxxrtl
from ledwall_hdl.simulation.preview import draw_preview
from ledwall_hdl.simulation.still import Setup, show_on_wall
from ledwall_hdl.wall import Wall, load_wall, parse_wall, plan_wall
from ledwall_hdl.wall.drawing.banding_picture import banding_picture
from ledwall_hdl.wall.drawing.patterns import start_picture
from ledwall_hdl.wall.drawing.picture import wall_picture
from tests.support.camera import target_wall
from tests.support.cards import packets
from tests.support.helpers import make_wall, photograph, wall_text
from tests.support.live import browser, listening
from tests.support.peer import reference_wall

DOCS = Path(__file__).parent
PLAIN = {"width": 64, "height": 32}
SETTLED = {"blanking_ns": 500}
CAMERAS = {
    "plain": reference_wall(subframes=1),
    "split": reference_wall(),
    "searched": target_wall(1, "1/1000", 0.5),
}
# The panels that are really plugged in, where the wall file says PLAIN.
TROUBLES = {
    "right": ({}, {}),
    "chip": ({"driver": "fm6126a"}, {}),
    "color-order": ({"color_order": "gbr"}, {}),
    "inverted": ({"inverted_data": True}, {}),
    "multiplexing-1": ({"multiplexing": 1}, {}),
    "multiplexing-4": ({"multiplexing": 4}, {}),
    "rows": ({"row_addressing": "ac-shift"}, {}),
    "height": ({"height": 64}, {}),
    "unused-clocks": ({"unused_clocks": [12, 13, 14, 15, 44, 45, 46, 47]}, {}),
    "chain": ({}, {"chain": 2}),
    "rotation": ({}, {"rotation": 180}),
}


def save(image: Image.Image, name: str, width: int) -> None:
    path = DOCS / "images" / f"{name}.png"
    path.parent.mkdir(exist_ok=True)
    size = width, round(image.height * width / image.width)
    image.convert("RGB").resize(size, Image.Resampling.LANCZOS).quantize().save(path, optimize=True)
    print(f"Wrote {path}")


def preview(folder: Path, wall: Wall, panels: Wall | None = None) -> Image.Image:
    simulate(wall, None, folder, panels=panels)
    with Image.open(folder / "preview.png") as image:
        return image.copy()


def photographed(folder: Path, wall: Wall) -> Image.Image:
    simulate(wall, read_picture(photograph(), 64, 64), folder, shutter=1 / 1000)
    with Image.open(folder / "camera.png") as image:
        return image.copy()


def pulse_loss(loss_ns: float) -> Image.Image:
    """The pattern on chips that lose so much, brightened as by an eye that is used to the dark."""
    plan = plan_wall(make_wall(panel=PLAIN, board={"pattern": "pulse-loss"}, timing=SETTLED))
    panels = make_wall(panel=PLAIN, timing=SETTLED | {"pulse_loss_ns": loss_ns})
    shown = show_on_wall(plan, start_picture(plan), Setup(run_cxxrtl, panels=panels))
    return draw_preview(shown.seen / shown.seen.max(), plan.wall.group)


def live_page(folder: Path) -> Image.Image:
    one_too_many = np.append(read_picture(photograph("rocket.jpg"), 64, 32), np.zeros(3, np.uint8))
    with listening(folder, wall_text(panel=PLAIN)) as wall, browser(wall.page) as tab:
        size = {"width": 760, "height": 540, "deviceScaleFactor": 1, "mobile": False}
        tab.call("Emulation.setDeviceMetricsOverride", **size)
        for _ in range(50):
            wall.send(*packets(one_too_many, base=0))
            time.sleep(0.1)
        (folder / "page.png").write_bytes(
            base64.b64decode(tab.call("Page.captureScreenshot")["data"])
        )
    return Image.open(folder / "page.png")


with tempfile.TemporaryDirectory() as scratch:
    folder = Path(scratch)
    for name, wall in CAMERAS.items():
        save(photographed(folder, wall), f"camera-{name}", 396)
    save(banding_picture(plan_wall(load_wall("icebreaker-camera"))), "banding", 720)
    save(pulse_loss(21), "pulse-loss", 528)
    for name, (panel, layout) in TROUBLES.items():
        real = make_wall(panel=PLAIN | panel, layout=layout)
        save(preview(folder, make_wall(panel=PLAIN), real), f"trouble/{name}", 330)
    save(preview(folder, load_wall("icebreaker")), "test-card", 528)
    (placed,) = re.findall(r"```toml\n([^`]*\[\[place]][^`]*)```", (DOCS / "walls.md").read_text())
    save(wall_picture(parse_wall(placed)), "wall-plan", 520)
    save(preview(folder, parse_wall(f'{placed}[board]\npattern = "numbers"')), "wall-numbers", 492)
    save(live_page(folder), "live", 760)
